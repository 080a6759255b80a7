/* Runs the tests of one file, each in a folder of its own. */
#include "scratch.h"
#include "testing.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

/* Generous: it is there to end a hang, not to judge speed. */
enum { TIMEOUT_SECONDS = 600 };

static char scratch[PATH_MAX];

static void enter_own_folder(void)
{
    char folder[] = "test-XXXXXX";
    ck_assert(chdir(scratch) == 0 && mkdtemp(folder) && chdir(folder) == 0);
}

int main(int argc, char **argv)
{
    (void)argc;
    enter_scratch_folder();
    if (!getcwd(scratch, sizeof scratch)) {
        return EXIT_FAILURE;
    }
    TCase *tests = tcase_create("all");
    tcase_add_checked_fixture(tests, enter_own_folder, NULL);
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    Suite *suite = suite_create(argv[0]);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_failed(runner) == 0 && srunner_ntests_run(runner) > 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
