"""The method of Perakis and Inozu (1991), as printed."""
