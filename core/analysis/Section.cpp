#include "core/analysis/Section.h"

#include "core/analysis/BedRemoval.h"
#include "core/analysis/GivenEvents.h"
#include "core/analysis/Recorder.h"
#include "core/analysis/morphology/Bed.h"
#include "core/analysis/morphology/Events.h"
#include "core/analysis/morphology/Gesture.h"
#include "core/analysis/morphology/Judgement.h"
#include "core/analysis/morphology/Level.h"
#include "core/analysis/morphology/Scenes.h"
#include "core/analysis/morphology/Standouts.h"
#include "core/analysis/morphology/Takes.h"
#include "core/analysis/similarity/SignatureFeatures.h"
#include "core/base/Parallel.h"
#include "core/signal/audio/MemorySource.h"
#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/DenormalGuard.h"
#include "core/signal/dsp/VectorMath.h"

#include <mutex>

namespace sonomorph::analysis {
namespace {

/// The salience that a sound needs to be an event inside a bed, from coarsest to finest splitting.
constexpr std::array<float, 5> leastSaliences{INFINITY, 6, 3, 2.3F, 1.8F};
/// A bed has at most one inside event in this time. Each step of finer splitting halves it.
constexpr double insideEveryS = 3;

/// A short sound is done before more threads would be ready.
unsigned threadsFor(TimeSpan span, const AnalysisOptions& options) {
    constexpr double shortestSharedS = 20;
    return span.lengthS() >= shortestSharedS ? options.threads : 1;
}

TimeSpan shifted(TimeSpan span, double byS) {
    return {span.startS + byS, span.endS + byS};
}

bool holds(TimeSpan outer, TimeSpan inner) {
    return inner.startS >= outer.startS && inner.endS <= outer.endS;
}

/// The probability that a part is speech or music.
float phrasingOf(const Part& part) {
    const std::optional<morphology::Verdict>& kind = part.shape.verdicts[morphology::Profile::Kind];
    if (!kind) {
        return 0;
    }
    return kind->classIndex == morphology::classNamed(morphology::Profile::Kind, "effect")
               ? 1 - kind->confidence
               : kind->confidence;
}

/// Whether a part builds, sinks or passes as one, so that its pulses and scenes are no events.
bool isOneGesture(const Part& part) {
    constexpr float leastConfidence = 0.7F;
    constexpr double longestSweepS = 20;
    const auto isAnyOf = [&part](morphology::Profile profile,
                                 std::initializer_list<std::string_view> names,
                                 float least) -> bool {
        return std::ranges::any_of(names, [&](std::string_view name) {
            return part.shape.chances[profile][morphology::classNamed(profile, name)] >= least;
        });
    };
    // In a long recording, all but a build or a swell is more often one bed giving way to another.
    return isAnyOf(morphology::Profile::Gesture, {"riser", "downer", "whoosh"}, leastConfidence) &&
           (part.span.lengthS() <= longestSweepS ||
            isAnyOf(morphology::Profile::Dynamic, {"ascending", "ascending-descending"}, 0.5F));
}

/// Merges neighbours evenly into `most` events, which must be fewer than there are.
std::vector<Event> joinedDownTo(std::span<const Event> events, std::size_t most) {
    std::vector<Event> joined;
    for (std::size_t index = 0; index < events.size(); ++index) {
        if (index * most / events.size() == joined.size()) {
            joined.push_back(events[index]);
        }
        joined.back().span.endS = std::max(joined.back().span.endS, events[index].span.endS);
    }
    return joined;
}

void sortByStart(auto& events) {
    std::ranges::stable_sort(events, {}, [](const auto& event) {
        return std::pair(event.span.startS, -event.span.endS);
    });
}

/// Times in this class count from the start of the section, until they are put in a `Part`.
class SectionDescriber {
public:
    SectionDescriber(morphology::Recording& recording, double originS,
                     const AnalysisOptions& options, const std::function<bool()>& isWanted)
        : recording_(recording), tracks_(recording.tracks), originS_(originS), options_(options),
          isWanted_(isWanted),
          fineness_(std::clamp(options.splitting.fineness, morphology::Splitting::coarsest,
                               morphology::Splitting::finest)) {}

    std::optional<Section> run(double fixedFromS, std::span<const metadata::Marker> markers) {
        findTakesAndBeds();
        standouts_ = standoutsOfBeds();
        const std::vector<TimeSpan> marked =
            fineness_ == morphology::Splitting::coarsest
                ? std::vector<TimeSpan>()
                : markedTakes(markers, originS_, tracks_.durationS, soundingSpans());
        std::vector<TimeSpan> fixed;
        for (const TimeSpan span : options_.splitting.fixedEvents) {
            fixed.push_back(shifted(span, -originS_));
            if (span.startS >= fixedFromS && fixed.back().startS < tracks_.durationS &&
                fixed.back().endS > 0 && span.lengthS() > 0) {
                section_.events.push_back(partOf({fixed.back(), roleOfFixed(fixed.back())}));
                section_.events.back().span = span;
            }
        }
        // Describe these first, before `stretchesOfBeds` covers them with the bed.
        std::vector<Event> inside = insideEventsOf(standouts_);
        makeRoomFor(marked, tracks_, inside);
        makeRoomFor(fixed, tracks_, inside);
        const std::size_t room = mostSectionEvents - inside.size();
        const std::size_t takeRoom = beds_.empty() ? room : room / 2;
        fitAround(marked, takeRoom, found_);
        const std::size_t stretchRoom = room - std::min(found_.size(), takeRoom);
        std::vector<Event> takes = eventsOf(marked, Role::Take);
        takes.insert(takes.end(), found_.begin(), found_.end());
        sortByStart(takes);
        makeRoomFor(fixed, tracks_, takes);
        if (!addAll(inside) || !addAll(takes)) {
            return std::nullopt;
        }

        std::vector<Event> stretches = stretchesOfBeds();
        fitAround(marked, stretchRoom, stretches);
        makeRoomFor(fixed, tracks_, stretches);
        if (!addAll(stretches)) {
            return std::nullopt;
        }
        sortByStart(section_.events);
        return std::move(section_);
    }

private:
    static std::vector<Event> eventsOf(std::span<const TimeSpan> spans, Role role) {
        std::vector<Event> events(spans.size());
        std::ranges::transform(spans, events.begin(),
                               [=](TimeSpan span) { return Event{span, role}; });
        return events;
    }

    /// Cuts the marked takes out of the detected events, and merges neighbours down to `most`.
    void fitAround(std::span<const TimeSpan> marked, std::size_t most, std::vector<Event>& events) {
        makeRoomFor(marked, tracks_, events);
        if (events.size() > most) {
            events = joinedDownTo(events, most);
            makeRoomFor(marked, tracks_, events);
            section_.warnings.emplace_back(
                "the file has too many events without a marker, so neighbours were joined");
        }
    }

    /// Also describes the whole sound, unless all of it is a bed.
    void findTakesAndBeds() {
        const std::vector<TimeSpan> events = morphology::findEvents(tracks_);
        if (events.empty()) {
            return;
        }
        if (const std::optional<TimeSpan> bed = morphology::bedUnder(tracks_, events)) {
            all_ = *bed;
            beds_ = {*bed};
            return;
        }
        all_ = morphology::spanOfAll(events);
        section_.whole = describePart(recording_, all_, originS_, options_);
        const float phrasing = phrasingOf(*section_.whole);
        const std::vector<TimeSpan> usual = morphology::findTakes(tracks_, events, phrasing, 0);
        std::vector<TimeSpan> gestures;
        for (const TimeSpan passage : morphology::passagesOf(events)) {
            if (fineness_ <= 0 && makesOneGesture(passage, usual)) {
                gestures.push_back(passage);
                continue;
            }
            const auto isUncut = [&](TimeSpan event) -> bool {
                return !holds(passage, event) || std::ranges::find(usual, event) != usual.end();
            };
            // Calls in a forest split into takes too, but still count as a bed if they lie on one.
            if (morphology::isBed(tracks_, passage, phrasing) &&
                (std::ranges::all_of(events, isUncut) ||
                 morphology::seriesLiesOnBed(tracks_, passage, usual,
                                             section_.whole->shape.periodS))) {
                beds_.push_back(passage);
            }
        }
        if (fineness_ == morphology::Splitting::coarsest && !beds_.empty()) {
            return;
        }
        found_ = eventsOf(
            fineness_ == 0 ? usual : morphology::findTakes(tracks_, events, phrasing, fineness_),
            Role::Take);
        makeRoomFor(beds_, tracks_, found_);
        if (fineness_ == 0) {
            makeRoomFor(gestures, tracks_, found_);
            std::ranges::copy(eventsOf(gestures, Role::Take), std::back_inserter(found_));
            sortByStart(found_);
        }
    }

    /// Whether a passage that would be cut into takes, or taken for a bed, is one gesture instead.
    bool makesOneGesture(TimeSpan passage, std::span<const TimeSpan> takes) const {
        const std::ptrdiff_t pieces = std::ranges::count_if(takes, [=](TimeSpan take) {
            return holds(passage,
                         {take.startS + take.lengthS() / 2, take.startS + take.lengthS() / 2});
        });
        if (pieces < 2 && !morphology::isBed(tracks_, passage, 0)) {
            return false;
        }
        return isOneGesture(passage == all_
                                ? *section_.whole
                                : describePart(recording_, passage, originS_, options_));
    }

    std::vector<TimeSpan> soundingSpans() const {
        std::vector<TimeSpan> spans = beds_;
        for (const Event& event : found_) {
            spans.push_back(event.span);
        }
        std::ranges::sort(spans, {}, &TimeSpan::startS);
        return spans;
    }

    static float leastSalienceAt(int fineness) {
        return leastSaliences.at(
            static_cast<std::size_t>(fineness - morphology::Splitting::coarsest));
    }

    /// In time order. Coarser splitting finds the default ones too, so the beds stay the same.
    std::vector<morphology::Standout> standoutsOfBeds() const {
        std::vector<morphology::Standout> standouts;
        for (const TimeSpan bed : beds_) {
            std::ranges::copy(
                morphology::findStandouts(tracks_, bed, leastSalienceAt(std::max(fineness_, 0))),
                std::back_inserter(standouts));
        }
        return standouts;
    }

    double bedsS() const {
        double totalS = 0;
        for (const TimeSpan bed : beds_) {
            totalS += bed.lengthS();
        }
        return totalS;
    }

    /// The salience above which a sound is foreign to the bed. Frequent sounds, such as ticks and
    /// crackles, belong to the bed, so the threshold lies well above theirs.
    float leastForeignSalience() const {
        constexpr float overCommon = 2;
        std::vector<float> saliences(standouts_.size());
        std::ranges::transform(standouts_, saliences.begin(), &morphology::Standout::salience);
        std::ranges::sort(saliences, std::greater<>());
        const auto common = static_cast<std::size_t>(bedsS() / insideEveryS);
        const bool isDense = common < saliences.size() && saliences[common] >= leastSalienceAt(0);
        return isDense ? overCommon * saliences[common] : leastSalienceAt(0);
    }

    std::vector<Event> insideEventsOf(std::vector<morphology::Standout> standouts) const {
        const std::size_t most =
            std::min(static_cast<std::size_t>(std::ldexp(bedsS() / insideEveryS, fineness_)),
                     mostInsideEvents);
        std::ranges::stable_sort(standouts, std::greater<>(), &morphology::Standout::salience);
        std::vector<Event> events;
        for (const morphology::Standout& standout : standouts) {
            if (events.size() < most && standout.salience >= leastSalienceAt(fineness_)) {
                events.push_back({standout.span, Role::Inside});
            }
        }
        return events;
    }

    const TimeSpan* bedHolding(TimeSpan span) const {
        const auto bed =
            std::ranges::find_if(beds_, [=](TimeSpan other) { return holds(other, span); });
        return bed == beds_.end() ? nullptr : &*bed;
    }

    /// The highest salience of the standouts that overlap `span`; 0 if there are none.
    float salienceIn(TimeSpan span) const {
        float salience = 0;
        for (const morphology::Standout& standout : standouts_) {
            if (standout.span.startS < span.endS && standout.span.endS > span.startS) {
                salience = std::max(salience, standout.salience);
            }
        }
        return salience;
    }

    Role roleOfFixed(TimeSpan span) const {
        if (bedHolding(span) == nullptr) {
            return Role::Take;
        }
        if (span.lengthS() > longestInsideS) {
            return Role::Stretch;
        }
        return salienceIn(span) > 0 ? Role::Inside : Role::Take;
    }

    /// Covers the foreign sounds in the beds, describes the whole again, and splits the beds.
    std::vector<Event> stretchesOfBeds() {
        const float leastSalience = leastForeignSalience();
        bool isChanged = !section_.whole && !beds_.empty();
        for (const morphology::Standout& standout : standouts_) {
            if (standout.salience >= leastSalience) {
                morphology::coverWithBed(recording_, standout.span, *bedHolding(standout.span));
                isChanged = true;
            }
        }
        if (isChanged) {
            section_.whole = describePart(recording_, all_, originS_, options_);
        }
        if (fineness_ == morphology::Splitting::coarsest && !beds_.empty()) {
            return {{all_, Role::Stretch}};
        }
        std::vector<Event> stretches;
        for (const TimeSpan bed : beds_) {
            std::ranges::copy(eventsOf(fineness_ < 0 ? morphology::splitIntoScenes(tracks_, bed)
                                                     : morphology::splitIntoStretches(tracks_, bed),
                                       Role::Stretch),
                              std::back_inserter(stretches));
        }
        return stretches;
    }

    /// Analyses a sound afresh from its samples without the bed. None if nothing is left of it.
    std::optional<Part> describeInside(TimeSpan span) const {
        audio::MemorySource source(withoutBed(recording_.audio, span, *bedHolding(span)),
                                   dsp::analysisRateHz, 1);
        Result<Pass> pass = record(source, {.temperedDivision = options_.temperedDivision});
        const std::vector<TimeSpan> events =
            pass ? morphology::findEvents(pass->recording.tracks) : std::vector<TimeSpan>();
        if (events.empty()) {
            return std::nullopt;
        }
        // The estimate is mono, so its stereo position is taken from the mixture.
        if (!tracks_.stereo.empty()) {
            const auto at = [&](double timeS) {
                return tracks_.stereo.begin() +
                       std::min<std::ptrdiff_t>(std::lround(timeS * descriptors::frameRateHz),
                                                std::ssize(tracks_.stereo));
            };
            pass->recording.tracks.stereo.assign(at(span.startS), at(span.endS));
        }
        Part part = describePart(pass->recording, morphology::spanOfAll(events),
                                 originS_ + span.startS, options_);
        part.span = shifted(span, originS_);
        morphology::placeInBed(part.shape, salienceIn(span));
        return part;
    }

    Part partOf(const Event& event) const {
        std::optional<Part> part =
            event.role == Role::Inside ? describeInside(event.span) : std::nullopt;
        if (!part) {
            const TimeSpan heard{std::max(event.span.startS, 0.0),
                                 std::min(event.span.endS, tracks_.durationS)};
            part = section_.whole && event.span == all_
                       ? *section_.whole
                       : describePart(recording_, heard, originS_, options_);
        }
        part->role = event.role;
        return *part;
    }

    bool addAll(std::span<const Event> events) {
        const std::size_t first = section_.events.size();
        section_.events.resize(first + events.size());
        std::mutex asking;
        bool isWanted = true;
        forEachOnThreads(threadsFor(tracks_.all(), options_), events.size(),
                         [&](std::size_t index) {
                             {
                                 const std::scoped_lock lock(asking);
                                 isWanted = isWanted && isWanted_();
                                 if (!isWanted) {
                                     return;
                                 }
                             }
                             const dsp::DenormalGuard guard;
                             section_.events[first + index] = partOf(events[index]);
                         });
        return isWanted;
    }

    morphology::Recording& recording_;
    const descriptors::Tracks& tracks_;
    double originS_;
    const AnalysisOptions& options_;
    const std::function<bool()>& isWanted_;
    int fineness_;

    TimeSpan all_;
    std::vector<Event> found_; ///< outside the beds
    std::vector<TimeSpan> beds_;
    std::vector<morphology::Standout> standouts_;
    Section section_;
};

} // namespace

void addWarning(std::string& warning, std::string_view more) {
    if (warning.find(more) == std::string::npos) {
        warning.append(warning.empty() ? "" : "; ").append(more);
    }
}

Part describePart(morphology::Recording& recording, TimeSpan span, double originS,
                  const AnalysisOptions& options) {
    if (!(dsp::peakOf(descriptors::fineCurve(recording.tracks, span)) > morphology::silentPower)) {
        return {shifted(span, originS), {}, similarity::silentSignature()};
    }
    const morphology::ProfileModels& models =
        options.models != nullptr ? *options.models : morphology::shippedModels();
    morphology::Morphology morphology = morphology::measureMorphology(recording, span, models);
    if (options.isEffect) {
        std::vector<float>& kinds = morphology.chances[morphology::Profile::Kind];
        std::ranges::fill(kinds, 0.0F);
        kinds[morphology::classNamed(morphology::Profile::Kind, "effect")] = 1;
    }
    Part part{shifted(span, originS), morphology::shapeOf(recording, span, morphology, models)};
    part.signature =
        similarity::signatureOf(similarity::signatureFeaturesOf(recording.tracks, morphology));
    part.tracks = morphology::tracksOf(recording.tracks, morphology.melody, *part.shape.timing);
    part.shape.timing = part.shape.timing->shiftedBy(originS);
    if (part.shape.element) {
        part.shape.element = shifted(*part.shape.element, originS);
    }
    return part;
}

std::optional<Section> describeSection(morphology::Recording& recording, double originS,
                                       double fixedFromS, std::span<const metadata::Marker> markers,
                                       const AnalysisOptions& options,
                                       const std::function<bool()>& isWanted) {
    return SectionDescriber(recording, originS, options, isWanted).run(fixedFromS, markers);
}

} // namespace sonomorph::analysis
