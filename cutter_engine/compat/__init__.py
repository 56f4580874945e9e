"""What did earlier releases offer? Only the package itself imports from here."""
