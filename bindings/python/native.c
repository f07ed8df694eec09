/* A job for the package's Python, which checks types and owns the arrays whose addresses it gives.
 * Each call lets go of the GIL while the library works, and takes it back to report progress and to
 * look for signals. It keeps to the stable ABI, so that one wheel serves every Python. */
#define PY_SSIZE_T_CLEAN
#define Py_LIMITED_API 0x03090000
#include <Python.h>

#include "../common/job.h"

#include <string.h>

static const char JOB_NAME[] = "lzgif job";

typedef struct python_job {
    job work;
    PyObject *gif; /* bytes, or None */
    PyObject *on_progress;
    lzgif_memory output;
    const lzgif_picture *picture; /* the editor's latest */
    PyThreadState *thread;        /* while the GIL is released */
} python_job;

static void release_gil(python_job *self) {
    self->thread = PyEval_SaveThread();
}

static bool report_progress(void *context, const lzgif_progress *progress) {
    python_job *self = context;
    PyEval_RestoreThread(self->thread);
    if (PyErr_CheckSignals() == 0 && self->on_progress != Py_None) {
        Py_XDECREF(PyObject_CallFunction(self->on_progress, "dKI",
                                         (double)progress->frames_done + progress->next_frame,
                                         (unsigned long long)progress->bytes, progress->pass));
    }
    const bool goes_on = PyErr_Occurred() == NULL;
    release_gil(self);
    return goes_on;
}

/* False with an exception set, which a callback may have raised. */
static bool check(const python_job *self, lzgif_status status) {
    const job *work = &self->work;
    PyObject *errors = status < LZGIF_OK && PyErr_Occurred() == NULL
                           ? PyImport_ImportModule("lzgif._errors")
                           : NULL;
    if (errors != NULL) {
        Py_XDECREF(PyObject_CallMethod(
            errors, "fail_in_library", "sszszKId", lzgif_status_name(status),
            lzgif_status_message(status), job_refused_option(work), work->failure.reason,
            job_warning(work, 0, false), (unsigned long long)work->result.size,
            work->result.fitting_width, work->result.fitting_fps));
        Py_DECREF(errors);
    }
    return PyErr_Occurred() == NULL;
}

/* The same, once it has taken the GIL back. */
static bool conclude(const python_job *self, lzgif_status status) {
    PyEval_RestoreThread(self->thread);
    return check(self, status);
}

static void destroy_job(PyObject *capsule) {
    python_job *self = PyCapsule_GetPointer(capsule, JOB_NAME);
    job_free(&self->work);
    lzgif_memory_free(&self->output);
    Py_DECREF(self->gif);
    Py_DECREF(self->on_progress);
    PyMem_Free(self);
}

static int as_job(PyObject *capsule, void *self) {
    *(python_job **)self = PyCapsule_GetPointer(capsule, JOB_NAME);
    return PyErr_Occurred() == NULL;
}

static int as_address(PyObject *number, void *address) {
    *(void **)address = PyLong_AsVoidPtr(number);
    return PyErr_Occurred() == NULL;
}

/* Each name is bytes, and each value bytes or a float. */
static bool apply_settings(python_job *self, PyObject *settings) {
    PyObject *key = NULL;
    PyObject *value = NULL;
    bool is_set = true;
    for (Py_ssize_t place = 0; is_set && PyDict_Next(settings, &place, &key, &value);) {
        const char *name = PyBytes_AsString(key);
        is_set = name != NULL &&
                 check(self, PyBytes_Check(value)
                                 ? job_set_data(&self->work, name, PyBytes_AsString(value),
                                                (size_t)PyBytes_Size(value))
                                 : job_set_number(&self->work, name, PyFloat_AsDouble(value)));
    }
    return is_set;
}

static PyObject *start(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *settings = NULL;
    python_job made = {0};
    int converts = 0;
    if (!PyArg_ParseTuple(arguments, "O!OOp", &PyDict_Type, &settings, &made.gif, &made.on_progress,
                          &converts)) {
        return NULL;
    }
    python_job *self = PyMem_Malloc(sizeof *self);
    PyObject *capsule = self != NULL ? PyCapsule_New(self, JOB_NAME, destroy_job) : NULL;
    if (capsule == NULL) {
        PyMem_Free(self);
        return PyErr_NoMemory();
    }
    *self = made;
    Py_INCREF(self->gif);
    Py_INCREF(self->on_progress);
    job *work = &self->work;
    job_init(work, report_progress, self);
    if (PyBytes_Check(self->gif)) {
        work->source.gif = (const uint8_t *)PyBytes_AsString(self->gif);
        work->source.gif_size = (size_t)PyBytes_Size(self->gif);
    }
    if (!apply_settings(self, settings) ||
        !check(self, converts ? job_start_converting(work, lzgif_memory_write, &self->output)
                              : job_start_editing(work))) {
        Py_CLEAR(capsule);
    }
    return capsule;
}

static PyObject *add_frame(PyObject *module, PyObject *arguments) {
    (void)module;
    python_job *self = NULL;
    lzgif_picture picture = {.struct_size = sizeof picture};
    int channels = 0;
    Py_ssize_t stride = 0;
    double duration = 0;
    if (!PyArg_ParseTuple(arguments, "O&O&(IIi)nd", as_job, &self, as_address, &picture.pixels,
                          &picture.height, &picture.width, &channels, &stride, &duration)) {
        return NULL;
    }
    picture.stride = (size_t)stride;
    picture.format = channels == 1   ? LZGIF_PIXELS_GRAY
                     : channels == 3 ? LZGIF_PIXELS_RGB
                                     : LZGIF_PIXELS_RGBA;
    release_gil(self);
    return conclude(self, job_add(&self->work, picture, duration)) ? Py_BuildValue("") : NULL;
}

static PyObject *finish(PyObject *module, PyObject *capsule) {
    (void)module;
    python_job *self = NULL;
    if (!as_job(capsule, &self)) {
        return NULL;
    }
    job *work = &self->work;
    const lzgif_convert_result *result = &work->result;
    release_gil(self);
    if (!conclude(self, job_finish(work))) {
        return NULL;
    }
    return Py_BuildValue(
        "y#(IIKdIN)z(zzz)", self->output.bytes, (Py_ssize_t)self->output.size, result->width,
        result->height, (unsigned long long)result->frame_count, (double)result->duration_us / 1000,
        result->quality, PyBool_FromLong(result->is_exact), job_damage(work),
        job_warning(work, 0, false), job_warning(work, 1, false), job_warning(work, 2, false));
}

static PyObject *probe(PyObject *module, PyObject *capsule) {
    (void)module;
    python_job *self = NULL;
    if (!as_job(capsule, &self)) {
        return NULL;
    }
    const job *work = &self->work;
    lzgif_summary found = {.struct_size = sizeof found};
    release_gil(self);
    if (!conclude(self,
                  lzgif_probe(work->source.gif, work->source.gif_size, &work->resources, &found))) {
        return NULL;
    }
    return Py_BuildValue("IIKKI", found.width, found.height, (unsigned long long)found.frame_count,
                         (unsigned long long)found.duration_ms, found.plays % LZGIF_PLAY_FOREVER);
}

static PyObject *next_frame(PyObject *module, PyObject *capsule) {
    (void)module;
    python_job *self = NULL;
    if (!as_job(capsule, &self)) {
        return NULL;
    }
    release_gil(self);
    if (!conclude(self, lzgif_editor_next(self->work.editor, &self->picture))) {
        return NULL;
    }
    const lzgif_picture *picture = self->picture;
    if (picture == NULL) {
        return Py_BuildValue("z", job_damage(&self->work));
    }
    const uint64_t duration_us =
        picture->duration_us > 0 ? picture->duration_us : LZGIF_DEFAULT_DURATION_US;
    return Py_BuildValue("IIK", picture->height, picture->width, (unsigned long long)duration_us);
}

/* Grey has the weights of BT.601, in 65536ths, as in Pillow. */
static void copy_channels(const uint8_t *rgba, size_t count, int channels, uint8_t *pixels) {
    if (channels == 4) {
        memcpy(pixels, rgba, 4 * count);
    }
    for (size_t i = 0; channels == 3 && i < count; i++) {
        memcpy(pixels + 3 * i, rgba + 4 * i, 3);
    }
    for (size_t i = 0; channels == 1 && i < count; i++, rgba += 4) {
        pixels[i] = ((19595U * rgba[0] + 38470U * rgba[1] + 7471U * rgba[2] + 32768) >> 16) & 0xFFU;
    }
}

static PyObject *copy_frame(PyObject *module, PyObject *arguments) {
    (void)module;
    python_job *self = NULL;
    uint8_t *pixels = NULL;
    int channels = 0;
    if (!PyArg_ParseTuple(arguments, "O&O&i", as_job, &self, as_address, &pixels, &channels)) {
        return NULL;
    }
    const lzgif_picture *picture = self->picture;
    release_gil(self);
    if (picture != NULL) {
        copy_channels(picture->pixels, (size_t)picture->width * picture->height, channels, pixels);
    }
    return conclude(self, picture != NULL ? LZGIF_OK : LZGIF_ERROR_ARGUMENT) ? Py_BuildValue("")
                                                                             : NULL;
}

static PyMethodDef FUNCTIONS[] = {
    {"start", start, METH_VARARGS, NULL},
    {"add_frame", add_frame, METH_VARARGS, NULL},
    {"finish", finish, METH_O, NULL},
    {"probe", probe, METH_O, NULL},
    {"next_frame", next_frame, METH_O, NULL},
    {"copy_frame", copy_frame, METH_VARARGS, NULL},
    {0},
};

static PyModuleDef MODULE = {PyModuleDef_HEAD_INIT, "lzgif._native", .m_methods = FUNCTIONS};

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&MODULE);
    if (module != NULL && PyModule_AddStringConstant(module, "version", lzgif_version()) != 0) {
        Py_CLEAR(module);
    }
    return module;
}
