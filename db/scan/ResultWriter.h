#pragma once

#include "db/scan/AnalysisPool.h"
#include "db/scan/ScanPlan.h"

namespace sonomorph::db {

/// Stores what the workers return, in short batches, and counts it in the plan once it is safe.
class ResultWriter {
public:
    ResultWriter(Database& database, ScanPlan& plan, FolderPresence& folderPresence,
                 const ScanOptions& options)
        : database_(database), plan_(plan), folderPresence_(folderPresence), options_(options) {}

    /// `file` is a place in `ScanPlan::pending`.
    void add(std::size_t file, JobResult result);

    void flushIfDue();
    void flush();

private:
    void store(Revision& revision, const PendingFile& file, const JobResult& result);
    bool reclaimMissing(Revision& revision, const FilePlace& place, std::uint64_t audioHash);

    Database& database_;
    ScanPlan& plan_;
    FolderPresence& folderPresence_;
    const ScanOptions& options_;
    std::vector<std::pair<std::size_t, JobResult>> batch_;
    std::chrono::steady_clock::time_point batchStart_;
    std::vector<SoundId> unindexed_;
    std::vector<FileProblem> problems_;
};

} // namespace sonomorph::db
