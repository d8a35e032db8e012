#pragma once

#include "db/engine/history/Placement.h"
#include "db/scan/ScanPlan.h"
#include "db/scan/workers/AnalysisPool.h"

namespace sonomorph::db {

/// Stores the stages that a successful job has computed.
SoundId storeResult(Revision& revision, const FilePlace& place, const JobResult& result);

/// Stores worker results in short transactions, and counts them in the plan.
class ResultWriter {
public:
    ResultWriter(Database& database, ScanPlan& plan, FolderPresence& folderPresence,
                 const ScanOptions& options)
        : database_(database), plan_(plan), folderPresence_(folderPresence), options_(options) {}

    /// `file` is an index into `ScanPlan::pending`.
    void add(std::size_t file, JobResult result);

    void flushIfDue();
    void flush();

    /// The sounds that are new to the library.
    const std::vector<SoundId>& newcomers() const { return newcomers_; }

    /// The sounds whose splitting has moved with their audio, and which need another analysis.
    const std::vector<SoundId>& resplit() const { return resplit_; }

private:
    void store(Revision& revision, const PendingFile& file, const JobResult& result);
    bool reclaimMissing(Revision& revision, const FilePlace& place, std::uint64_t audioHash);
    const Holder* offlineOriginalOf(const Holder& copy);
    void followAudio(Revision& revision);

    Database& database_;
    ScanPlan& plan_;
    FolderPresence& folderPresence_;
    const ScanOptions& options_;
    std::vector<std::pair<std::size_t, JobResult>> batch_;
    std::chrono::steady_clock::time_point batchStart_;
    std::vector<SoundId> added_; ///< in this batch
    std::vector<std::pair<SoundId, std::uint64_t>>
        reanalysed_; ///< likewise, with the earlier audio
    std::vector<std::pair<SoundId, morphology::Splitting>> splitBy_; ///< likewise
    std::map<std::uint64_t, std::pair<Copies, Copies>> offline_;     ///< all, and those with facts
    std::vector<SoundId> newcomers_;
    std::vector<SoundId> resplit_;
    std::vector<FileProblem> problems_;
};

} // namespace sonomorph::db
