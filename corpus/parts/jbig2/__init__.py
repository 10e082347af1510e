"""A plain, slow JBIG2 encoder (ITU-T T.88), for samples. It lets a sample state what is not so."""
