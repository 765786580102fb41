"""What the user gives, checked and made into arrays: options, rasters, plots and regions."""
