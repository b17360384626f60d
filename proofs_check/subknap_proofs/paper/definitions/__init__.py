"""What the files of several claims share."""
