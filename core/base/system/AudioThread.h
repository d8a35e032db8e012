#pragma once

namespace sonomorph::system {

/// While it lives, the thread that made it may call the system's audio.
class AudioThread {
public:
    AudioThread();
    ~AudioThread(); // NOLINT(performance-trivially-destructible): on Windows it is not
    AudioThread(const AudioThread&) = delete;
    AudioThread& operator=(const AudioThread&) = delete;

private:
    [[maybe_unused]] bool isPrepared_ = false;
};

} // namespace sonomorph::system
