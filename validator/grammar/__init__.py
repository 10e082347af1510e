"""The lark grammars, and the parsers and scanners built from them."""
