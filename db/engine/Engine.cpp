#include "db/engine/Engine.h"

#include "db/engine/Clips.h"
#include "db/engine/Suggester.h"
#include "db/engine/history/FolderEdits.h"
#include "db/scan/EmbeddingPass.h"
#include "db/scan/Resplit.h"
#include "db/search/Searcher.h"
#include "db/store/file/Schema.h"
#include "db/store/sounds/Paths.h"

namespace sonomorph::db {

namespace fs = std::filesystem;

namespace {

void requireCurrent(Library& library) {
    if (library.isStale()) {
        library.reopen();
    }
    library.requireInPlace();
}

} // namespace

Engine::Engine(const fs::path& file, EngineOptions options)
    : file_(file.empty() ? file : absolutePath(file)), options_(std::move(options)) {
    if (options_.backsUpMeanwhile) {
        backups_ = std::jthread([this](const std::stop_token& closing) { backUpWhenDue(closing); });
    }
}

Engine::Engine(const fs::path& file, Use use, EngineOptions options)
    : Engine(file, std::move(options)) {
    open(use);
}

// With a backup thread, `closing` is stopped by now, so quitting does not wait for an index file.
Engine::~Engine() {
    const std::stop_token closing = backups_.get_stop_token();
    backups_ = {};
    if (isBackupDue_) {
        backUp(closing);
    }
}

void Engine::openOrCreate() {
    const bool exists = system::stampOf(file_).has_value();
    const bool isNew = listBackups(file_).empty();
    if (!exists && !isNew) {
        throw DamagedLibrary(file_, "is gone, but its backups are there",
                             "delete those to start afresh, or");
    }
    if (exists && !isWritable()) {
        open(Use::Read);
    } else {
        open(isNew ? Use::Create : Use::Write);
    }
}

bool Engine::isWritable() const {
    return canBeWritten(file_);
}

bool Engine::isIdle() const {
    const std::scoped_lock lock(mutex_);
    return !isBackupDue_ && !isBackingUp_;
}

bool Engine::seemsWhole() {
    return db::seemsWhole(borrow(readers_)->database());
}

Searcher& Engine::searcher(const std::stop_token& closing) {
    if (!searcher_) {
        searchConnection_ = borrow(readers_);
        searcher_ = std::make_unique<Searcher>(*searchConnection_, closing);
    }
    requireCurrent(*searchConnection_);
    return *searcher_;
}

Suggester& Engine::suggester() {
    if (!suggester_) {
        suggestionConnection_ = borrow(readers_);
        suggester_ = std::make_unique<Suggester>(*suggestionConnection_);
    }
    requireCurrent(*suggestionConnection_);
    return *suggester_;
}

template <class Function, class... Arguments>
auto Engine::write(const Function& function, Arguments&&... arguments) {
    auto result = function(*borrow(writers_), std::forward<Arguments>(arguments)...);
    const std::scoped_lock lock(mutex_);
    isBackupDue_ = true;
    wake_.notify_one();
    return result;
}

Result<Applied> Engine::apply(const Edit& edit, SplitFiles splitFiles,
                              const std::stop_token& stop) {
    Result<Applied> applied = splitFiles == SplitFiles::Alone
                                  ? write(applyEdit, edit)
                                  : write(applyEdit, read(spreadOverSplitFiles, edit));
    if (applied) {
        splitAnew(*applied, stop);
    }
    return applied;
}

Result<Reversal> Engine::undo(std::optional<StepId> step, const std::stop_token& stop) {
    return splitAnew(write(undoStep, step), stop);
}

Result<Reversal> Engine::redo(std::optional<StepId> step, const std::stop_token& stop) {
    return splitAnew(write(redoStep, step), stop);
}

Result<AnnotationImport> Engine::importAnnotations(const fs::path& table,
                                                   const ImportOptions& options) {
    Result<AnnotationImport> import = write(db::importAnnotations, table, options);
    if (import) {
        splitAnew(import->applied, options.stop);
    }
    return import;
}

Result<CategoryImport> Engine::importCategories(const fs::path& list) {
    return write(db::importCategories, list);
}

Result<Applied> Engine::relocateFolder(const fs::path& from, const fs::path& to) {
    return write(db::relocateFolder, from, to);
}

Result<Applied> Engine::removeFolder(const fs::path& folder) {
    return write(db::removeFolder, folder);
}

Applied Engine::purgeMissing() {
    return write(db::purgeMissing);
}

Merged Engine::merge(Engine& other, const std::vector<PathMapping>& mappings,
                     std::optional<StepId> continued) {
    return write(mergeLibrary, *other.borrow(other.readers_), mappings, continued);
}

void Engine::splitAnew(Applied& applied, const std::stop_token& stop) {
    if (!applied.resplit.empty()) {
        applied.leftToScan = write(resplit, applied.resplit, stop);
    }
}

Result<Reversal> Engine::splitAnew(Result<Reversal> reversal, const std::stop_token& stop) {
    if (reversal) {
        splitAnew(reversal->applied, stop);
    }
    return reversal;
}

Result<ScanSummary> Engine::scan(const ScanOptions& options) {
    return write(db::scan, options);
}

void Engine::embed(const ScanOptions& options) {
    write(embedLibrary, options);
}

void Engine::catchUpWith(SoundId sound) {
    catchUpWithFiles(*borrow(writers_), {&sound, 1});
}

std::optional<Failure> Engine::saveBackupAs(const fs::path& file) {
    return db::saveBackupAs(*borrow(writers_), file);
}

Result<Recovery> Engine::recover(const fs::path& file, const fs::path& output) {
    Result<Recovery> recovery = recoverLibrary(file, output);
    if (recovery && !recovery->damaged.empty()) {
        Library library(recovery->library, Use::Write);
        updateSearchIndexFile(library);
    }
    return recovery;
}

void Engine::open(Use use) {
    std::unique_ptr<Library> library = connect(use);
    const std::scoped_lock lock(mutex_);
    readingUse_ = use == Use::Salvage ? use : Use::ReadUnchecked;
    (library->isReadOnly() ? readers_ : writers_).push_back(std::move(library));
}

std::unique_ptr<Library> Engine::connect(Use use) const {
    auto library =
        std::make_unique<Library>(file_.empty() ? Library::empty() : Library(file_, use));
    if (!options_.program.empty()) {
        library->setProgram(options_.program);
    }
    return library;
}

Engine::Loan Engine::borrow(Pool& pool) {
    std::unique_lock lock(mutex_);
    std::unique_ptr<Library> library;
    if (!pool.empty()) {
        library = std::move(pool.back());
        pool.pop_back();
    }
    const Use readingUse = readingUse_;
    lock.unlock();
    if (!library) {
        // A read-only library gets a read connection, so that only actual writes fail.
        library = connect(&pool == &writers_ && isWritable() ? Use::Write : readingUse);
    }
    Loan loan(library.release(), [this, &pool](Library* returned) {
        const std::scoped_lock returning(mutex_);
        pool.emplace_back(returned);
    });
    requireCurrent(*loan);
    return loan;
}

void Engine::backUpWhenDue(const std::stop_token& closing) {
    std::unique_lock lock(mutex_);
    while (wake_.wait(lock, closing, [this] { return isBackupDue_; })) {
        isBackupDue_ = false;
        isBackingUp_ = true;
        lock.unlock();
        backUp(closing);
        lock.lock();
        isBackingUp_ = false;
    }
}

void Engine::backUp(const std::stop_token& closing) {
    std::optional<Failure> failure;
    try {
        const Loan library = borrow(writers_);
        failure = backUpUserData(*library);
        if (!closing.stop_requested()) {
            updateSearchIndexFile(*library, closing);
        }
    } catch (const std::exception& error) {
        failure = {error.what()};
    }
    if (failure && options_.onWarning) {
        options_.onWarning(failure->reason);
    }
}

} // namespace sonomorph::db
