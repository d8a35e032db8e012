#include "core/base/system/AudioThread.h"

namespace sonomorph::system {

// On Linux a thread needs no preparation to talk to a sound server.
AudioThread::AudioThread() = default;
AudioThread::~AudioThread() = default;

} // namespace sonomorph::system
