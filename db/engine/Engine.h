#pragma once

#include "db/engine/exchange/AnnotationImport.h"
#include "db/engine/exchange/Categories.h"
#include "db/engine/exchange/Merge.h"
#include "db/engine/history/Steps.h"
#include "db/engine/recovery/Recovery.h"
#include "db/scan/Scan.h"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace sonomorph::db {

class Searcher;
class Suggester;

struct EngineOptions {
    std::string program; ///< for the history; empty for the command line
    /// Backs up on a background thread after each write. Otherwise the destructor does it once.
    bool backsUpMeanwhile = false;
    /// Called, on any thread, with the reason why a backup failed.
    std::function<void(const std::string&)> onWarning;
};

/// The only entry point to a library, for both programs. It owns the connections and the search
/// index, and follows writes with a backup and, when due, a new index file. Thread-safe: each call
/// borrows a connection from a pool, so no read waits for another call.
class Engine {
public:
    using Use = Library::Use;

    /// Opens the file lazily. An empty path gives an empty, read-only library.
    Engine(const std::filesystem::path& file, EngineOptions options);

    /// Opens it at once, and throws as `Library` does.
    Engine(const std::filesystem::path& file, Use use, EngineOptions options = {});
    ~Engine();
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;

    /// Creates or upgrades the library, or only checks it if it is read-only. A missing library
    /// whose backups exist counts as damaged.
    void openOrCreate();

    const std::filesystem::path& file() const { return file_; }
    bool isWritable() const;

    /// Whether no backup is due or under way.
    bool isIdle() const;

    /// Calls one of db's functions that read a library, as in `read(fetchRows, hits)`.
    template <class Function, class... Arguments>
    auto read(const Function& function, Arguments&&... arguments) {
        return function(*borrow(readers_), std::forward<Arguments>(arguments)...);
    }

    /// False if the library is small enough to be checked at once, and is damaged.
    bool seemsWhole();

    /// Each has its own connection, and is for one thread at a time. `closing` is passed to the
    /// searcher's constructor, so only the first call uses it.
    Searcher& searcher(const std::stop_token& closing = {});
    Suggester& suggester();

    // The writes below are steps in the history. One that changes how sounds are split also
    // analyses them again, until `stop` is requested.

    enum class SplitFiles : std::uint8_t {
        Together, ///< a change to one whole split file applies to all files of its set
        Alone,
    };
    Result<Applied> apply(const Edit& edit, SplitFiles splitFiles = SplitFiles::Together,
                          const std::stop_token& stop = {});
    Result<Reversal> undo(std::optional<StepId> step, const std::stop_token& stop = {});
    Result<Reversal> redo(std::optional<StepId> step, const std::stop_token& stop = {});
    Result<AnnotationImport> importAnnotations(const std::filesystem::path& table,
                                               const ImportOptions& options);
    Result<CategoryImport> importCategories(const std::filesystem::path& list);
    Result<Applied> relocateFolder(const std::filesystem::path& from,
                                   const std::filesystem::path& to);
    Result<Applied> removeFolder(const std::filesystem::path& folder);
    Applied purgeMissing();

    /// Reads no sound file. Sounds whose splitting changes wait for `splitAnew` or a scan.
    Merged merge(Engine& other, const std::vector<PathMapping>& mappings = {},
                 std::optional<StepId> continued = std::nullopt);
    void splitAnew(Applied& applied, const std::stop_token& stop);

    Result<ScanSummary> scan(const ScanOptions& options);
    /// Computes the embeddings that the library lacks.
    void embed(const ScanOptions& options);
    /// Analyses a sound's file now, if it has changed since the last scan.
    void catchUpWith(SoundId sound);

    std::optional<Failure> saveBackupAs(const std::filesystem::path& file);

    /// As `recoverLibrary`. No engine may have the file open.
    static Result<Recovery> recover(const std::filesystem::path& file,
                                    const std::filesystem::path& output = {});

private:
    using Pool = std::vector<std::unique_ptr<Library>>;
    using Loan = std::unique_ptr<Library, std::function<void(Library*)>>;

    void open(Use use);
    std::unique_ptr<Library> connect(Use use) const;
    Loan borrow(Pool& pool);
    template <class Function, class... Arguments>
    auto write(const Function& function, Arguments&&... arguments);
    Result<Reversal> splitAnew(Result<Reversal> reversal, const std::stop_token& stop);
    void backUpWhenDue(const std::stop_token& closing);
    void backUp(const std::stop_token& closing);

    std::filesystem::path file_;
    EngineOptions options_;
    Use readingUse_ = Use::ReadUnchecked;

    mutable std::mutex mutex_;
    Pool readers_; ///< idle connections
    Pool writers_;
    bool isBackupDue_ = false;
    bool isBackingUp_ = false;
    std::condition_variable_any wake_;

    Loan searchConnection_;
    std::unique_ptr<Searcher> searcher_;
    Loan suggestionConnection_;
    std::unique_ptr<Suggester> suggester_;
    std::jthread backups_;
};

} // namespace sonomorph::db
