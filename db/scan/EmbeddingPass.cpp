#include "db/scan/EmbeddingPass.h"

#include "core/base/system/Paths.h"
#include "core/models/listening/InstalledModel.h"
#include "db/scan/TimeLeft.h"
#include "db/scan/workers/AnalysisPool.h"
#include "db/store/facts/Holders.h"
#include "db/store/file/Revision.h"
#include "db/store/sounds/EmbeddingRows.h"
#include "db/store/sounds/VectorTable.h"

#include <set>

namespace sonomorph::db {
namespace {

class EmbeddingPass {
public:
    EmbeddingPass(Database& database, const ScanOptions& options)
        : database_(database), options_(options) {}

    bool run(std::vector<UnembeddedSound> sounds) {
        if (sounds.empty()) {
            return true;
        }
        total_ = sounds.size();
        // Inference runs once for each audio hash. Copies reuse the result, unless they are split
        // differently.
        for (const bool skipsCopies : {true, false}) {
            std::vector<UnembeddedSound> embeddedNow;
            std::vector<UnembeddedSound> copies;
            std::set<std::uint64_t> hashes;
            for (const UnembeddedSound& sound : withoutEmbeddedCopies(sounds)) {
                (skipsCopies && !hashes.insert(sound.audioHash).second ? copies : embeddedNow)
                    .push_back(sound);
            }
            embed(embeddedNow);
            sounds = std::move(copies);
            if (options_.isCancelled() || isModelBroken_) {
                return !options_.isCancelled();
            }
        }
        return true;
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds writeInterval{500};
    static constexpr std::size_t copiesPerWrite = 500;
    /// Only some windows of a long file are embedded, so its cost is capped at about this size's.
    static constexpr std::int64_t mostCostlyBytes = 3'000'000;

    struct Embedded {
        UnembeddedSound sound;
        AnalysisJob job;
        JobResult result;
    };

    bool tryModel() const {
        try {
            listening::openInstalledModel()->embed(std::array{std::vector{1.0F}});
            return true;
        } catch (const std::runtime_error& error) {
            options_.onProblem({listening::modelFolder(), error.what()});
            return false;
        }
    }

    std::vector<UnembeddedSound> withoutEmbeddedCopies(std::span<const UnembeddedSound> sounds) {
        std::map<std::uint64_t, std::optional<SoundId>> embeddedCopies;
        std::vector<UnembeddedSound> rest;
        std::vector<std::pair<UnembeddedSound, SoundId>> adopting;
        for (const UnembeddedSound& sound : sounds) {
            const auto [copy, isNew] = embeddedCopies.try_emplace(sound.audioHash);
            if (isNew) {
                copy->second = embeddedCopyOf(database_, sound.audioHash);
            }
            if (copy->second) {
                adopting.emplace_back(sound, *copy->second);
            } else {
                rest.push_back(sound);
            }
        }
        for (std::size_t next = 0; next < adopting.size() && !options_.isCancelled();) {
            Revision revision(database_);
            for (const std::size_t end = std::min(next + copiesPerWrite, adopting.size());
                 next < end; ++next) {
                const auto& [sound, copy] = adopting[next];
                if (holdsSameAudio(sound) &&
                    adoptEmbeddings(database_, copy, database_, sound.sound)) {
                    revision.touch(sound.sound);
                    ++done_;
                } else {
                    rest.push_back(sound);
                }
            }
            revision.commit();
        }
        return rest;
    }

    void embed(std::span<const UnembeddedSound> sounds) {
        TimeLeft timeLeft;
        for (const UnembeddedSound& sound : sounds) {
            timeLeft.expect(std::min(sound.sizeBytes, mostCostlyBytes));
        }
        std::map<std::size_t, AnalysisJob> inHand;
        std::vector<Embedded> batch;
        Clock::time_point lastTick = Clock::now();
        Clock::time_point lastWrite = lastTick - writeInterval;
        PoolOptions pool{options_.jobs, false, options_.patience};
        pool.pace = [&] {
            const bool isPaused = options_.isPaused();
            const Clock::time_point before = std::exchange(lastTick, Clock::now());
            timeLeft.spend(isPaused ? 0 : std::chrono::duration<double>(lastTick - before).count());
            if (lastTick - lastWrite >= writeInterval) {
                lastWrite = lastTick;
                store(std::exchange(batch, {}));
                if (options_.onProgress) {
                    options_.onProgress({ScanPhase::Embedding, done_, total_, timeLeft.seconds()});
                }
            }
            if (options_.isCancelled() || isModelBroken_) {
                return Pace::Stop;
            }
            return isPaused ? Pace::Pause : Pace::Run;
        };
        analyseInWorkers(
            sounds.size(), [&](std::size_t at) { return inHand[at] = jobFor(sounds[at].sound); },
            [&](std::size_t at, JobResult result) {
                timeLeft.finish(std::min(sounds[at].sizeBytes, mostCostlyBytes));
                // On the first failure, load the model here to tell a bad model from a bad file.
                if (result.embeddings.empty() && !std::exchange(hasTriedModel_, true)) {
                    isModelBroken_ = !tryModel();
                }
                if (isModelBroken_) {
                    return;
                }
                batch.push_back({sounds[at], inHand.extract(at).mapped(), std::move(result)});
                ++done_;
            },
            pool);
        store(batch);
    }

    /// Without a path if the sound has left the library.
    AnalysisJob jobFor(SoundId sound) {
        const std::optional<Holder> holder = holderOf(database_, sound);
        return {.path = system::pathOf(holder && !holder->isRemoved ? holder->path : ""),
                .parts = readPartsToEmbed(database_, sound),
                .partsToEmbed = unembeddedPartsOf(database_, sound)};
    }

    void store(const std::vector<Embedded>& batch) {
        if (batch.empty()) {
            return;
        }
        std::vector<const Embedded*> usable;
        for (const Embedded& embedded : batch) {
            // Skip a file that has changed or gone; the next scan deals with it.
            const std::optional<system::FileStamp> stamp = system::stampOf(embedded.job.path);
            if (!stamp || stamp->sizeBytes != embedded.sound.sizeBytes ||
                stamp->modifiedNs != embedded.sound.modifiedNs ||
                embedded.job.partsToEmbed.empty()) {
                continue;
            }
            if (embedded.result.embeddings.empty()) {
                options_.onProblem(
                    {embedded.job.path, "not heard: " + embedded.result.analysis.failure().reason});
            } else {
                usable.push_back(&embedded);
            }
        }
        Revision revision(database_);
        for (const Embedded* embedded : usable) {
            const SoundId id = embedded->sound.sound;
            if (holdsSameAudio(embedded->sound) &&
                readPartsToEmbed(database_, id) == embedded->job.parts) {
                for (std::size_t at = 0; at < embedded->result.embeddings.size(); ++at) {
                    writeVector(database_, id,
                                static_cast<PartNumber>(embedded->job.partsToEmbed[at]),
                                listening::currentModel().space,
                                std::as_bytes(std::span(embedded->result.embeddings[at])));
                }
                revision.touch(id);
            }
        }
        revision.commit();
    }

    bool holdsSameAudio(const UnembeddedSound& sound) {
        return audioHashOf(database_, sound.sound) == sound.audioHash;
    }

    Database& database_;
    const ScanOptions& options_;
    std::size_t done_ = 0;
    std::size_t total_ = 0;
    bool hasTriedModel_ = false;
    bool isModelBroken_ = false;
};

} // namespace

bool embedFolders(Library& library, std::span<const Subtree> subtrees, const ScanOptions& options) {
    std::vector<UnembeddedSound> sounds;
    for (const Subtree& subtree :
         subtrees.first(listening::isModelInstalled() ? subtrees.size() : 0)) {
        std::ranges::move(unembeddedIn(library.database(), subtree), std::back_inserter(sounds));
    }
    return EmbeddingPass(library.database(), options).run(std::move(sounds));
}

bool embedLibrary(Library& library, const ScanOptions& options) {
    std::vector<Subtree> subtrees;
    for (const Folder& folder : listFolders(library)) {
        subtrees.push_back({folder, ""});
    }
    return embedFolders(library, subtrees, options);
}

bool embedSounds(Library& library, std::span<const SoundId> sounds, const ScanOptions& options) {
    return !listening::isModelInstalled() || EmbeddingPass(library.database(), options)
                                                 .run(unembeddedAmong(library.database(), sounds));
}

} // namespace sonomorph::db
