"""In which year should a whole machine be renewed?"""
