#pragma once

#include "ui/session/Maintenance.h"
#include "ui/session/Search.h"

#include <QWidget>

class QLabel;
class QPushButton;

namespace sonomorph::ui {

/// The empty state of the results, with buttons for what to try next.
class Notice : public QWidget {
    Q_OBJECT

public:
    explicit Notice(QWidget* parent = nullptr);

    void showWelcome(const Overview& overview);
    void showWaiting();
    /// Names the conditions whose removal would help. `narrowed` is `Search::narrowed()`.
    void showNoMatch(const Answer& answer, bool hasListeningModel,
                     const std::optional<db::Query>& narrowed);
    void showOpenFailure(const QString& reason, bool isDamaged);

signals:
    void scanWanted(const std::filesystem::path& folder);
    void recoveryWanted();
    void modelWanted();
    void edited(const sonomorph::db::Query& query);

private:
    struct Offer {
        const char* name;
        QString text;
        std::function<void()> onClick;
    };

    void present(const QString& title, const QString& text, std::vector<Offer> offers);

    QLabel* title_;
    QLabel* text_;
    std::array<QPushButton*, 4> buttons_{};
    std::vector<Offer> offers_;
};

} // namespace sonomorph::ui
