#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Search.h"

#include <QMenu>
#include <QTabWidget>

namespace sonomorph::ui {

class ShapePanel;

/// The tabs in which a query is put together: shape, folders and collections.
class Sidebar : public QTabWidget {
    Q_OBJECT

public:
    Sidebar(Search& search, Maintenance& maintenance, QWidget* parent = nullptr);

    ShapePanel& shapePanel() const { return *shapePanel_; }

signals:
    void renderWanted(const std::string& collection);
    /// Lets receivers add actions to a folder's context menu before it opens.
    void folderMenuOpening(QMenu* menu, const std::filesystem::path& folder);
    void changeWanted(const QString& title, const sonomorph::db::Edit& edit);

private:
    ShapePanel* shapePanel_;
};

} // namespace sonomorph::ui
