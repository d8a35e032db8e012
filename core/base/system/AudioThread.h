#pragma once

namespace sonomorph::system {

/// Lets the constructing thread call the system's audio API for as long as this object lives.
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
