"""A stand register and the years of volumes, made into observations beside the plots."""
