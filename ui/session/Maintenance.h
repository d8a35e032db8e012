#pragma once

#include "db/engine/SavedSearches.h"
#include "db/engine/history/SetAside.h"
#include "db/engine/history/Steps.h"
#include "db/store/sounds/Folders.h"
#include "db/store/sounds/Status.h"
#include "ui/session/LibraryThread.h"

namespace sonomorph::ui {

/// What the library holds, apart from the sounds themselves.
struct Overview {
    db::LibraryStatus status;
    std::vector<db::Folder> folders;
    std::vector<db::NameCount> tags;
    std::vector<db::NameCount> collections;
    std::vector<db::SavedSearch> savedSearches;
    bool hasListeningModel = false;
    std::filesystem::path demoFolder; ///< empty unless the demo sounds are installed
};

QStringList namesOf(const std::vector<db::NameCount>& entries);

/// The files that want the user's attention.
struct Problems {
    std::vector<db::FileProblem> failed;
    std::vector<db::FileProblem> damaged;
    std::vector<std::filesystem::path> missing;
    std::vector<db::AsideFact> aside;
};

/// Keeps the overview up to date, and does the chores that concern the library as a whole.
class Maintenance : public QObject {
    Q_OBJECT

public:
    using Paths = std::vector<std::filesystem::path>;

    explicit Maintenance(LibraryFile& file);

    const Overview& overview() const { return overview_; }
    void refresh();

    /// With an empty path, the library's own folders.
    void fetchSubfolders(const std::filesystem::path& parent,
                         std::function<void(const std::vector<db::FolderCount>&)> done);
    void fetchFields(std::function<void(const std::vector<std::string>&)> done);
    void fetchProblems(std::function<void(const Problems&)> done);
    void fetchSteps(std::size_t limit, std::function<void(const std::vector<db::Step>&)> done);
    /// Only the latest call is answered.
    void fetchChanges(db::StepId step, std::size_t limit,
                      std::function<void(const std::vector<db::PastChange>&)> done);
    void sortOut(Paths paths, std::function<void(const Paths& folders, const Paths& files)> done);

    void relocate(const std::filesystem::path& from, const std::filesystem::path& to);
    void remove(const std::filesystem::path& folder);
    void purge();
    void importCategoryList(const std::filesystem::path& file);
    void exportTo(const std::filesystem::path& file);
    void merge(const std::filesystem::path& other);
    void backUpTo(const std::filesystem::path& file);
    void save(const std::string& name, const db::Query& query);
    void forgetSearch(const std::string& name);

    bool isIdle() const { return thread_.isIdle(); }

signals:
    void overviewChanged(const sonomorph::ui::Overview& overview);
    void relocated(const std::filesystem::path& to);
    /// A chore has taken a step that can be undone.
    void stepTaken(const QString& title, const sonomorph::db::Applied& applied);
    void mergeConflicted(const QStringList& conflicts);
    /// A chore is done.
    void reported(const QString& outcome);
    void failed(const QString& reason);

private:
    void doChore(std::function<QString(db::Engine&)> chore);
    void noteStep(const QString& title, std::optional<db::StepId> step);

    Overview overview_;
    LibraryThread thread_;
};

} // namespace sonomorph::ui
