/* The library for the package's Python, which checks the arguments. Each call lets go of the GIL
 * while the library works, and takes it back to report progress and to look for signals. */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "lzgif/lzgif.h"

static const char JOB_NAME[] = "lzgif job";

typedef struct job {
    lzgif_resources resources;
    lzgif_encoder_options encoding;
    lzgif_optimize_options optimizing;
    PyObject *settings; /* which own the palette and the callback */
    PyObject *on_progress;
    Py_buffer input;
    lzgif_memory output;
    lzgif_encoder *encoder;
    lzgif_reader *reader;
    PyThreadState *thread; /* while the GIL is released */
} job;

static void release_gil(job *work) {
    work->thread = PyEval_SaveThread();
}

static bool report_progress(void *context, const lzgif_progress *progress) {
    job *work = context;
    PyEval_RestoreThread(work->thread);
    if (PyErr_CheckSignals() == 0 && work->on_progress != Py_None) {
        Py_XDECREF(PyObject_CallFunction(work->on_progress, "dKI",
                                         (double)progress->frames_done + progress->next_frame,
                                         (unsigned long long)progress->bytes, progress->pass));
    }
    const bool goes_on = PyErr_Occurred() == NULL;
    release_gil(work);
    return goes_on;
}

/* Takes the GIL back. False with an exception set, which a callback may have raised. */
static bool conclude(const job *work, lzgif_status status) {
    PyEval_RestoreThread(work->thread);
    if (status >= LZGIF_OK || PyErr_Occurred() != NULL) {
        return PyErr_Occurred() == NULL;
    }
    PyObject *errors = PyImport_ImportModule("lzgif._errors");
    if (errors != NULL) {
        Py_XDECREF(PyObject_CallMethod(errors, "fail", "ss", lzgif_status_name(status),
                                       lzgif_status_message(status)));
        Py_DECREF(errors);
    }
    return false;
}

static void destroy_job(PyObject *capsule) {
    job *work = PyCapsule_GetPointer(capsule, JOB_NAME);
    lzgif_encoder_destroy(work->encoder);
    lzgif_reader_destroy(work->reader);
    lzgif_memory_free(&work->output);
    PyBuffer_Release(&work->input);
    Py_XDECREF(work->settings);
    PyMem_Free(work);
}

static int as_job(PyObject *capsule, void *work) {
    *(job **)work = PyCapsule_GetPointer(capsule, JOB_NAME);
    return PyErr_Occurred() == NULL;
}

static uint64_t setting(const job *work, const char *name) {
    PyObject *value = PyDict_GetItemString(work->settings, name);
    return value != NULL ? PyLong_AsUnsignedLongLongMask(value) : 0;
}

static uint32_t small_setting(const job *work, const char *name) {
    return setting(work, name) & UINT32_MAX;
}

static void read_settings(job *work) {
    PyObject *palette = PyDict_GetItemString(work->settings, "palette");
    PyObject *on_progress = PyDict_GetItemString(work->settings, "on_progress");
    work->on_progress = on_progress != NULL ? on_progress : Py_None;
    work->resources = (lzgif_resources){.struct_size = sizeof work->resources,
                                        .max_pixels = setting(work, "max_pixels"),
                                        .max_frames = setting(work, "max_frames"),
                                        .max_metadata_bytes = setting(work, "max_metadata"),
                                        .max_work_pixels = setting(work, "max_work"),
                                        .max_memory = setting(work, "max_memory")};
    work->encoding = (lzgif_encoder_options){
        .struct_size = sizeof work->encoding,
        .resources = &work->resources,
        .on_progress = report_progress,
        .context = work,
        .width = small_setting(work, "width"),
        .height = small_setting(work, "height"),
        .quality = small_setting(work, "quality"),
        .effort = small_setting(work, "effort"),
        .threads = small_setting(work, "threads"),
        .colors = small_setting(work, "colors"),
        .dither = small_setting(work, "dither"),
        .plays = small_setting(work, "plays"),
        .keep_duplicates = setting(work, "keep_duplicates") != 0,
        .one_palette = setting(work, "one_palette") != 0,
        .whole_frames = setting(work, "whole_frames") != 0,
    };
    if (palette != NULL && PyBytes_Check(palette)) {
        work->encoding.palette = (lzgif_palette){(const uint8_t *)PyBytes_AsString(palette),
                                                 (PyBytes_Size(palette) / 3) & UINT16_MAX};
    }
    work->optimizing =
        (lzgif_optimize_options){sizeof work->optimizing, &work->encoding,
                                 setting(work, "max_size"), .strip = setting(work, "strip") != 0};
}

static PyObject *start(PyObject *module, PyObject *arguments) {
    (void)module;
    job *work = PyMem_Calloc(1, sizeof *work);
    PyObject *capsule = work != NULL ? PyCapsule_New(work, JOB_NAME, destroy_job) : NULL;
    PyObject *settings = NULL;
    if (capsule == NULL) {
        PyMem_Free(work);
        return PyErr_NoMemory();
    }
    if (PyArg_ParseTuple(arguments, "O!|y*", &PyDict_Type, &settings, &work->input) &&
        (work->settings = PyDict_Copy(settings)) != NULL) {
        read_settings(work);
    }
    if (PyErr_Occurred() != NULL) {
        Py_CLEAR(capsule);
    }
    return capsule;
}

/* Of an array of rows, each with no gap in it, and a duration. It is called without the GIL. */
static lzgif_status add_array(job *work, lzgif_encoder *encoder, PyObject *entry) {
    PyEval_RestoreThread(work->thread);
    PyObject *array = NULL;
    unsigned long long duration_us = 0;
    Py_buffer view = {0};
    const bool is_read = PyArg_ParseTuple(entry, "OK", &array, &duration_us) &&
                         PyObject_GetBuffer(array, &view, PyBUF_STRIDED_RO) == 0;
    release_gil(work);
    if (!is_read) {
        return LZGIF_ERROR_CANCELLED;
    }
    const lzgif_rgba_frame frame = {sizeof frame, view.buf,
                                    view.shape[0] > 1 ? (size_t)view.strides[0] : 0, duration_us,
                                    view.shape[2] == 1   ? LZGIF_PIXELS_GRAY
                                    : view.shape[2] == 3 ? LZGIF_PIXELS_RGB
                                                         : LZGIF_PIXELS_RGBA};
    const lzgif_status status = lzgif_encoder_add_frame(encoder, &frame);
    PyEval_RestoreThread(work->thread);
    PyBuffer_Release(&view);
    release_gil(work);
    return status;
}

static PyObject *add_frame(PyObject *module, PyObject *arguments) {
    (void)module;
    job *work = NULL;
    PyObject *entry = NULL;
    if (!PyArg_ParseTuple(arguments, "O&O!", as_job, &work, &PyTuple_Type, &entry)) {
        return NULL;
    }
    release_gil(work);
    lzgif_status status = work->encoder == NULL
                              ? lzgif_encoder_create(&work->encoding, lzgif_memory_write,
                                                     &work->output, &work->encoder)
                              : LZGIF_OK;
    status = status == LZGIF_OK ? add_array(work, work->encoder, entry) : status;
    return conclude(work, status) ? Py_BuildValue("") : NULL;
}

static PyObject *output_of(const job *work, lzgif_status status) {
    return conclude(work, status) ? PyBytes_FromStringAndSize((const char *)work->output.bytes,
                                                              (Py_ssize_t)work->output.size)
                                  : NULL;
}

static PyObject *finish(PyObject *module, PyObject *capsule) {
    (void)module;
    job *work = NULL;
    if (!as_job(capsule, &work)) {
        return NULL;
    }
    release_gil(work);
    return output_of(work, lzgif_encoder_finish(work->encoder));
}

typedef struct held_frames {
    job *work;
    PyObject *entries; /* a tuple, so it can be read without the GIL */
} held_frames;

static lzgif_status replay(void *context, lzgif_encoder *encoder) {
    const held_frames *held = context;
    lzgif_status status = LZGIF_OK;
    for (Py_ssize_t i = 0; status == LZGIF_OK && i < PyTuple_GET_SIZE(held->entries); i++) {
        status = add_array(held->work, encoder, PyTuple_GET_ITEM(held->entries, i));
    }
    return status;
}

static PyObject *fit(PyObject *module, PyObject *arguments) {
    (void)module;
    held_frames held = {0};
    if (!PyArg_ParseTuple(arguments, "O&O!", as_job, &held.work, &PyTuple_Type, &held.entries)) {
        return NULL;
    }
    job *work = held.work;
    release_gil(work);
    return output_of(work, lzgif_encode_to_fit(&work->encoding, work->optimizing.max_size, replay,
                                               &held, lzgif_memory_write, &work->output, NULL));
}

static const char *damage_in(uint32_t oddities) {
    return lzgif_oddity_message(oddities & LZGIF_DAMAGE);
}

static PyObject *optimize(PyObject *module, PyObject *capsule) {
    (void)module;
    job *work = NULL;
    if (!as_job(capsule, &work)) {
        return NULL;
    }
    lzgif_optimize_result result = {.struct_size = sizeof result};
    release_gil(work);
    PyObject *gif =
        output_of(work, lzgif_optimize(work->input.buf, (size_t)work->input.len, &work->optimizing,
                                       lzgif_memory_write, &work->output, &result));
    return gif != NULL ? Py_BuildValue("Nz", gif, damage_in(result.oddities)) : NULL;
}

static PyObject *probe(PyObject *module, PyObject *capsule) {
    (void)module;
    job *work = NULL;
    if (!as_job(capsule, &work)) {
        return NULL;
    }
    lzgif_summary found = {.struct_size = sizeof found};
    release_gil(work);
    if (!conclude(work, lzgif_probe(work->input.buf, (size_t)work->input.len, &work->resources,
                                    &found))) {
        return NULL;
    }
    return Py_BuildValue("IIKKI", found.width, found.height, (unsigned long long)found.frame_count,
                         (unsigned long long)found.duration_ms, found.plays % LZGIF_PLAY_FOREVER);
}

static lzgif_status read_next(job *work, const lzgif_frame **frame) {
    if (work->reader != NULL) {
        return lzgif_reader_next(work->reader, frame);
    }
    const lzgif_reader_options options = {sizeof options, &work->resources,
                                          .counts_canvases = true};
    lzgif_status status = lzgif_reader_create(&options, &work->reader);
    if (status == LZGIF_OK) {
        status = lzgif_reader_feed(work->reader, work->input.buf, (size_t)work->input.len, true);
    }
    return status == LZGIF_OK ? lzgif_reader_next(work->reader, frame) : status;
}

static PyObject *next_frame(PyObject *module, PyObject *capsule) {
    (void)module;
    job *work = NULL;
    const lzgif_frame *frame = NULL;
    if (!as_job(capsule, &work)) {
        return NULL;
    }
    release_gil(work);
    const lzgif_status status = read_next(work, &frame);
    if (!conclude(work, status)) {
        return NULL;
    }
    const lzgif_file_info *info = lzgif_reader_info(work->reader);
    return status == LZGIF_OK && frame != NULL
               ? Py_BuildValue("III", info->height, info->width, frame->duration_ms)
               : Py_BuildValue("z", damage_in(info->oddities));
}

static PyObject *copy_canvas(PyObject *module, PyObject *arguments) {
    (void)module;
    job *work = NULL;
    Py_buffer view;
    if (!PyArg_ParseTuple(arguments, "O&w*", as_job, &work, &view)) {
        return NULL;
    }
    const lzgif_file_info *info = work->reader != NULL ? lzgif_reader_info(work->reader) : NULL;
    const bool fits =
        info != NULL && (uint64_t)view.len == UINT64_C(4) * info->width * info->height;
    release_gil(work);
    const bool is_copied =
        conclude(work, fits ? lzgif_reader_copy_canvas(work->reader, LZGIF_PIXELS_RGBA, view.buf, 0)
                            : LZGIF_ERROR_ARGUMENT);
    PyBuffer_Release(&view);
    return is_copied ? Py_BuildValue("") : NULL;
}

static PyMethodDef FUNCTIONS[] = {
    {"start", start, METH_VARARGS, NULL},
    {"add_frame", add_frame, METH_VARARGS, NULL},
    {"finish", finish, METH_O, NULL},
    {"fit", fit, METH_VARARGS, NULL},
    {"optimize", optimize, METH_O, NULL},
    {"probe", probe, METH_O, NULL},
    {"next_frame", next_frame, METH_O, NULL},
    {"copy_canvas", copy_canvas, METH_VARARGS, NULL},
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
