#include "core/base/system/AudioThread.h"

#include "core/base/system/windows/Win32.h"

#include <objbase.h>

namespace sonomorph::system {

// WASAPI is reached through COM.
AudioThread::AudioThread()
    : isPrepared_(SUCCEEDED(::CoInitializeEx(nullptr, COINIT_MULTITHREADED))) {}

AudioThread::~AudioThread() {
    if (isPrepared_) {
        ::CoUninitialize();
    }
}

} // namespace sonomorph::system
