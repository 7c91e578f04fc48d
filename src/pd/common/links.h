/* The end of the chain, where the words for a link that was left out arrive. */
#ifndef STRUCK_PD_LINKS_H
#define STRUCK_PD_LINKS_H

#include "pd/common/object.h"

/* The member of an interface by which a plain number strikes. */
#define ST_NUMBER_STRIKES .number = {"strike", "for a frequency, send 'pitch' to [inharm]"}

/* An interface's `other` for an object that passes nothing on. Says once for each word which
 * object would take it. Any word that no link takes gets Pd's error. */
void st_end_of_chain(void *object, const st_message *message);

#endif
