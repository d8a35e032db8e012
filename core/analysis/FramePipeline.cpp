#include "core/analysis/FramePipeline.h"

#include "core/analysis/descriptors/Tracing.h"
#include "core/base/PerThread.h"
#include "core/signal/dsp/DenormalGuard.h"

#include <future>
#include <utility>

namespace sonomorph::analysis {
namespace {

/// A sound with fewer frames is done before more threads would be ready.
constexpr std::size_t framesOnOneThread = 750;
constexpr std::size_t batchFrames = 250;

/// Each batch begins with the last frames of the previous one, as a warm-up. They supply the
/// history that the change descriptors need, and nearly always lead to the same `PitchMemory`.
constexpr std::size_t leadFrames = 6;

} // namespace

class FramePipeline::Analyser {
public:
    explicit Analyser(const descriptors::FrameSettings& settings)
        : frames(settings), filters_(descriptors::FilterTracker::filtersFor(frames.spectrum())) {}

    void analyse(const dsp::Frame& frame, FrameResult& result) {
        result.index = frame.index;
        result.overhangs = frame.overhangs;
        result.values = frames.analyse(frame.samples);
        result.trace = descriptors::traceOf(result.values, frames);
        result.excitation = descriptors::FilterTracker::excitationOf(frames.spectrum(), filters_);
        std::copy_n(frames.spectrum().components().powers().data(), result.powers.size(),
                    result.powers.data());
    }

    descriptors::FrameAnalyser frames;

private:
    dsp::FilterBank filters_;
};

struct FramePipeline::Batch {
    std::size_t firstIndex = 0;
    std::vector<float> samples;
    std::vector<bool> overhangs;

    std::unique_ptr<Analyser> analyser;
    descriptors::PitchMemory memoryAfterLead;
    std::vector<FrameResult> results;
    std::future<void> done; ///< last, so that its destructor waits before the other members go

    std::size_t size() const { return overhangs.size(); }

    dsp::Frame frameAt(std::size_t place, std::size_t windowSamples) const {
        return {std::span(samples).subspan(place * descriptors::hopSamples, windowSamples),
                firstIndex + place, overhangs[place]};
    }

    void add(const dsp::Frame& frame) {
        if (overhangs.empty()) {
            firstIndex = frame.index;
            samples.clear();
        }
        const std::span<const float> fresh =
            samples.empty() ? frame.samples : frame.samples.last(descriptors::hopSamples);
        samples.insert(samples.end(), fresh.data(), fresh.data() + fresh.size());
        overhangs.push_back(frame.overhangs);
    }

    void analyse(const descriptors::FrameSettings& settings) {
        const dsp::DenormalGuard guard;
        if (!analyser) {
            analyser = std::make_unique<Analyser>(settings);
        }
        analyser->frames.interrupt();
        for (std::size_t place = 0; place < leadFrames; ++place) {
            analyser->frames.analyse(frameAt(place, settings.windowSamples).samples);
        }
        memoryAfterLead = analyser->frames.pitchMemory();
        results.resize(size() - leadFrames);
        for (std::size_t place = leadFrames; place < size(); ++place) {
            analyser->analyse(frameAt(place, settings.windowSamples), results[place - leadFrames]);
        }
    }
};

/// An analyser takes long to construct, so each thread keeps one from sound to sound.
std::unique_ptr<FramePipeline::Analyser>& FramePipeline::spareAnalyser() {
    thread_local auto& analyser = newForThisThread<std::unique_ptr<Analyser>>();
    return analyser;
}

FramePipeline::FramePipeline(const descriptors::FrameSettings& settings, unsigned threads,
                             OnResult onResult)
    : settings_(settings), threads_(threads), onResult_(std::move(onResult)),
      settled_(std::move(spareAnalyser())) {
    if (!settled_ || settled_->frames.settings() != settings) {
        settled_ = std::make_unique<Analyser>(settings);
    }
    settled_->frames.interrupt();
}

FramePipeline::~FramePipeline() {
    spareAnalyser() = std::move(settled_);
}

void FramePipeline::add(const dsp::Frame& frame) {
    if (threads_ <= 1 || frame.index < framesOnOneThread) {
        settled_->analyse(frame, result_);
        onResult_(result_);
        return;
    }
    if (!filling_) {
        filling_ = std::make_unique<Batch>();
    }
    filling_->add(frame);
    // The first batch has no predecessor that has analysed its lead frames.
    if (filling_->size() <= leadFrames) {
        settled_->analyse(frame, result_);
        onResult_(result_);
    } else if (filling_->size() == leadFrames + batchFrames) {
        start();
    }
}

void FramePipeline::flush() {
    while (!running_.empty()) {
        finishOldest();
    }
    if (filling_) {
        analyseHere(*std::exchange(filling_, nullptr));
    }
}

void FramePipeline::start() {
    if (running_.size() > threads_) {
        finishOldest();
    }
    if (idle_.empty()) {
        idle_.push_back(std::make_unique<Batch>());
    }
    Batch& batch = *running_.emplace_back(std::exchange(filling_, std::move(idle_.back())));
    idle_.pop_back();
    filling_->overhangs.clear();
    for (std::size_t place = batchFrames; place < batch.size(); ++place) {
        filling_->add(batch.frameAt(place, settings_.windowSamples));
    }
    batch.done = std::async(std::launch::async, [this, &batch] { batch.analyse(settings_); });
}

void FramePipeline::finishOldest() {
    Batch& batch = *idle_.emplace_back(std::move(running_.front()));
    running_.pop_front();
    batch.done.get();
    if (batch.memoryAfterLead != settled_->frames.pitchMemory()) {
        analyseHere(batch);
        return;
    }
    std::swap(settled_, batch.analyser);
    for (const FrameResult& result : batch.results) {
        onResult_(result);
    }
}

void FramePipeline::analyseHere(const Batch& batch) {
    for (std::size_t place = leadFrames; place < batch.size(); ++place) {
        settled_->analyse(batch.frameAt(place, settings_.windowSamples), result_);
        onResult_(result_);
    }
}

} // namespace sonomorph::analysis
