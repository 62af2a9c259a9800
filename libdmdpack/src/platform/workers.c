/* Workers take numbered tickets, and hand their tasks in when their number comes up. */
#include "platform/workers.h"

#include <pthread.h>

typedef struct {
    const dmd_work *work;
    pthread_mutex_t lock;
    pthread_cond_t turn_passed;
    size_t next_ticket, serving;
    bool stopped;
} queue;

typedef struct {
    queue *shared_queue;
    void *state;
    pthread_t thread;
} worker;

static void *serve(void *argument) {
    const worker *self = argument;
    queue *shared_queue = self->shared_queue;
    const dmd_work *work = shared_queue->work;
    pthread_mutex_lock(&shared_queue->lock);
    while (!shared_queue->stopped && work->take(work->shared, self->state)) {
        size_t ticket = shared_queue->next_ticket++;
        pthread_mutex_unlock(&shared_queue->lock);
        work->work(work->shared, self->state);

        pthread_mutex_lock(&shared_queue->lock);
        while (shared_queue->serving != ticket) {
            pthread_cond_wait(&shared_queue->turn_passed, &shared_queue->lock);
        }
        bool stopped = shared_queue->stopped;
        pthread_mutex_unlock(&shared_queue->lock);
        stopped = stopped || !work->hand_in(work->shared, self->state);

        pthread_mutex_lock(&shared_queue->lock);
        shared_queue->stopped = stopped;
        shared_queue->serving++;
        pthread_cond_broadcast(&shared_queue->turn_passed);
    }
    pthread_mutex_unlock(&shared_queue->lock);
    return NULL;
}

bool dmd_work_run(const dmd_work *work, void *workers, size_t worker_bytes, size_t count) {
    queue shared_queue = {work, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0, 0, false};
    worker threads[DMD_MAX_WORKERS] = {{.shared_queue = &shared_queue, .state = workers}};
    size_t started = 1;
    for (; started < count && started < DMD_MAX_WORKERS; started++) {
        threads[started] = (worker){.shared_queue = &shared_queue,
                                    .state = (char *)workers + started * worker_bytes};
        if (pthread_create(&threads[started].thread, NULL, serve, &threads[started]) != 0) {
            break;
        }
    }
    serve(&threads[0]);
    for (size_t i = 1; i < started; i++) {
        pthread_join(threads[i].thread, NULL);
    }
    pthread_mutex_destroy(&shared_queue.lock);
    pthread_cond_destroy(&shared_queue.turn_passed);
    return !shared_queue.stopped;
}
