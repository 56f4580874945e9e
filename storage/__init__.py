"""All SQL, the migrations, and the readers and writers of shelflist files."""
