"""The preview of an import, in which the chief can correct it before anything is saved."""
