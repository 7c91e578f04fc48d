/* A host with several instances of Pd frees an instance's symbols with it, while the externals stay
 * loaded. These objects show, in a Pd with one instance, what would then dangle.
 *
 * [symbols-kept part] looks through the static variables of each loaded file that has `part` in its
 * path. It posts "kept: file symbol" for a pointer to a symbol or its name, then "searched: file".
 * [symbols-spoil struck/name] overwrites the symbol that names the folder of that object's class.
 */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include "m_pd.h"

#include "m_imp.h"

#include <link.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uintptr_t address;
    const char *name;
} target;

typedef struct {
    const char *part;
    target *targets;
    size_t count;
} search;

static t_class *kept_class, *spoil_class;
/* The controls, which a search of this file must find. */
static t_symbol *volatile kept_symbol;
static const char *volatile kept_name;

static int by_address(const void *a, const void *b)
{
    const uintptr_t first = ((const target *)a)->address, second = ((const target *)b)->address;
    return (first > second) - (first < second);
}

/* Counts them, and writes them unless `targets` is NULL. */
static size_t list_targets(target *targets)
{
    size_t count = 0;
    for (int i = 0; i < SYMTABHASHSIZE; i++)
        for (const t_symbol *s = pd_this->pd_symhash[i]; s; s = s->s_next, count += 2)
            if (targets) {
                targets[count] = (target){(uintptr_t)s, s->s_name};
                targets[count + 1] = (target){(uintptr_t)s->s_name, s->s_name};
            }
    return count;
}

/* It reads the gaps between variables too. */
__attribute__((no_sanitize("address", "thread"), noinline)) static uintptr_t word_at(uintptr_t at)
{
    return *(const volatile uintptr_t *)at; /* NOLINT(performance-no-int-to-ptr) */
}

static int search_file(struct dl_phdr_info *file, size_t size, void *data)
{
    (void)size;
    const search *s = data;
    if (!strstr(file->dlpi_name, s->part))
        return 0;
    const char *name = strrchr(file->dlpi_name, '/') + 1;
    const ElfW(Phdr) *const end = file->dlpi_phdr + file->dlpi_phnum;
    /* Up to here lies what only the loader writes, such as the address of s_list. */
    uintptr_t constant_end = 0;
    for (const ElfW(Phdr) *part = file->dlpi_phdr; part < end; part++)
        if (part->p_type == PT_GNU_RELRO)
            constant_end = part->p_vaddr + part->p_memsz;
    for (const ElfW(Phdr) *part = file->dlpi_phdr; part < end; part++) {
        if (part->p_type != PT_LOAD || !(part->p_flags & PF_W))
            continue;
        const uintptr_t step = sizeof(void *);
        uintptr_t at = part->p_vaddr > constant_end ? part->p_vaddr : constant_end;
        for (at -= at % step; at + step <= part->p_vaddr + part->p_memsz; at += step) {
            const target word = {word_at(file->dlpi_addr + at), NULL};
            const target *found = bsearch(&word, s->targets, s->count, sizeof word, by_address);
            if (found)
                post("kept: %s %s", name, found->name);
        }
    }
    post("searched: %s", name);
    return 0;
}

static void *kept_new(t_symbol *part)
{
    search s = {part->s_name, NULL, list_targets(NULL)};
    s.targets = getbytes(s.count * sizeof(target));
    list_targets(s.targets);
    qsort(s.targets, s.count, sizeof(target), by_address);
    dl_iterate_phdr(search_file, &s);
    freebytes(s.targets, s.count * sizeof(target));
    return pd_new(kept_class);
}

static void *spoil_new(t_symbol *name)
{
    pd_typedmess(&pd_objectmaker, name, 0, NULL);
    t_pd *object = pd_newest();
    if (!object)
        return NULL;
    char *folder = (char *)class_gethelpdir(*object);
    pd_free(object);
    memset(folder, '?', strlen(folder));
    return pd_new(spoil_class);
}

void symbols_setup(void)
{
    kept_symbol = gensym("a-symbol");
    kept_name = gensym("a-name")->s_name;
    kept_class = class_new(gensym("symbols-kept"), (t_newmethod)(t_method)kept_new, NULL,
                           sizeof(t_object), 0, A_SYMBOL, A_NULL);
    spoil_class = class_new(gensym("symbols-spoil"), (t_newmethod)(t_method)spoil_new, NULL,
                            sizeof(t_object), 0, A_SYMBOL, A_NULL);
}
