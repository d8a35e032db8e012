#pragma once

#include "core/analysis/descriptors/FilterTracker.h"
#include "core/analysis/descriptors/FrameAnalyser.h"
#include "core/analysis/descriptors/Tracks.h"
#include "core/analysis/duplicates/Fingerprinter.h"
#include "core/signal/dsp/Framer.h"

#include <deque>
#include <functional>
#include <memory>

namespace sonomorph::analysis {

/// All that a pass keeps of a frame's spectrum.
struct FrameResult {
    std::size_t index = 0;
    bool overhangs = false;
    descriptors::FrameValues values;
    descriptors::FrameTrace trace;
    descriptors::FilterTracker::Excitation excitation{};
    duplicates::Fingerprinter::Powers powers{};
};

/// Analyses the frames of a sound, those of a long one on several threads. The results come in
/// order on the calling thread, and are the same to the last bit for any number of threads.
class FramePipeline {
public:
    using OnResult = std::function<void(const FrameResult&)>;

    FramePipeline(const descriptors::FrameSettings& settings, unsigned threads, OnResult onResult);
    ~FramePipeline();
    FramePipeline(const FramePipeline&) = delete;
    FramePipeline& operator=(const FramePipeline&) = delete;

    /// Takes the frames in order. Their results may come seconds of audio later.
    void add(const dsp::Frame& frame);

    /// Waits for all outstanding results and passes them on.
    void flush();

private:
    class Analyser;
    struct Batch;

    static std::unique_ptr<Analyser>& spareAnalyser();
    void start();
    void finishOldest();
    void analyseHere(const Batch& batch);

    descriptors::FrameSettings settings_;
    unsigned threads_;
    OnResult onResult_;
    /// The analyser whose state follows the last frame that has been passed on.
    std::unique_ptr<Analyser> settled_;
    FrameResult result_;
    std::unique_ptr<Batch> filling_;
    std::deque<std::unique_ptr<Batch>> running_;
    std::vector<std::unique_ptr<Batch>> idle_;
};

} // namespace sonomorph::analysis
