/* Workers take numbered tickets, and hand their pieces in when their number comes up. */
#include "base/workers.h"

#include <pthread.h>
#include <unistd.h>

typedef struct {
    const dmd_work *work;
    pthread_mutex_t lock;
    pthread_cond_t turn_passed;
    size_t next_ticket, serving;
    bool stopped;
} queue;

typedef struct {
    queue *line;
    void *state;
    pthread_t thread;
} worker;

size_t dmd_core_count(void) {
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (size_t)count : 1;
}

static void *serve(void *argument) {
    const worker *self = argument;
    queue *line = self->line;
    const dmd_work *work = line->work;
    pthread_mutex_lock(&line->lock);
    while (!line->stopped && work->take(work->shared, self->state)) {
        size_t ticket = line->next_ticket++;
        pthread_mutex_unlock(&line->lock);
        work->work(work->shared, self->state);

        pthread_mutex_lock(&line->lock);
        while (line->serving != ticket) {
            pthread_cond_wait(&line->turn_passed, &line->lock);
        }
        bool stopped = line->stopped;
        pthread_mutex_unlock(&line->lock);
        stopped = stopped || !work->hand_in(work->shared, self->state);

        pthread_mutex_lock(&line->lock);
        line->stopped = stopped;
        line->serving++;
        pthread_cond_broadcast(&line->turn_passed);
    }
    pthread_mutex_unlock(&line->lock);
    return NULL;
}

bool dmd_work_run(const dmd_work *work, void *workers, size_t worker_bytes, size_t count) {
    queue line = {work, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0, 0, false};
    worker crew[DMD_MAX_WORKERS] = {{.line = &line, .state = workers}};
    size_t started = 1;
    for (; started < count && started < DMD_MAX_WORKERS; started++) {
        crew[started] = (worker){.line = &line, .state = (char *)workers + started * worker_bytes};
        if (pthread_create(&crew[started].thread, NULL, serve, &crew[started]) != 0) {
            break;
        }
    }
    serve(&crew[0]);
    for (size_t i = 1; i < started; i++) {
        pthread_join(crew[i].thread, NULL);
    }
    pthread_mutex_destroy(&line.lock);
    pthread_cond_destroy(&line.turn_passed);
    return !line.stopped;
}
