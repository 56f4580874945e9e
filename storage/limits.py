"""What one server may store and import. docs/importing.md and docs/shelflists.md repeat these."""

from datetime import timedelta

MOST_ENTRIES = 10_000_000
# MARC records, holdings among them, which may wait on disk before they give any entry.
MOST_RECORDS = 3 * MOST_ENTRIES
LONGEST_FIELD = 10_000
LONGEST_RECORD = 16 * 2**20
# A few characters of markup can stand for thousands of cells. Past this ratio and number, a table is a bomb.
MOST_CELLS_A_CHARACTER, CELLS_COUNT_FROM = 10, 2_000_000
MOST_UNPACKED = 32 * 2**30
MOST_ARCHIVED_FILES = 1000
# With the folders, links and hidden files that are passed over.
MOST_LISTED = 10 * MOST_ARCHIVED_FILES
LONGEST_TAR_HEADER = 64 * 2**10
# Catalog data packs about 15 to 1. Past this ratio and size, an archive is a bomb.
HIGHEST_RATIO, RATIO_APPLIES_FROM = 250, 32 * 2**20
# A spreadsheet is read whole, so it has a lower limit than the formats that stream.
LARGEST_SPREADSHEET = 2 * 2**30
READER_MEMORY = 4 * 2**30
# Carts and imports, over all servers. Any more wait their turn.
FILES_READ_AT_ONCE = 2

MOST_BOOKS = 1000

SNAPSHOTS_KEPT = 10
SNAPSHOT_GETS_OLD = timedelta(days=60)
GRACE_AFTER_REMOVAL = timedelta(days=30)
# A server that has the app without its bot member may count as having removed it, after this long without a use.
SILENCE_MEANS_REMOVAL = timedelta(days=150)
# Of a time in which the bot did not run, or its clock jumped, only this much counts toward either wait.
LONGEST_BREAK_COUNTED = timedelta(days=3)
BUTTONS_LAST = timedelta(days=90)
# Entries kept in memory, in the crowded classes that were read last. Once weighed, each takes about 2 kB.
MOST_KEPT_ENTRIES = 50_000
CROWDED = 150
