// Forwards to the header's new place.
#include "tests/support/queue/test_queue.h"
