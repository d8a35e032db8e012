#include "core/base/system/AudioThread.h"

namespace sonomorph::system {

// Any thread may talk to a sound server as it is.
AudioThread::AudioThread() = default;
AudioThread::~AudioThread() = default;

} // namespace sonomorph::system
