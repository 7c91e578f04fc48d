/* [scrape~]: the force of scraping, for the signal inlet of [impact~]. */
#include "pd/common/mover.h"

ST_MOVER_CLASS(scrape_tilde_setup, "scrape~", st_scrape_table)
