#pragma once

#include <QTextBrowser>

namespace sonomorph::ui {

/// Shows the pages of docs/, which are built into the program, and follows their links.
class ManualPage : public QTextBrowser {
    Q_OBJECT

public:
    explicit ManualPage(QWidget* parent = nullptr);

    /// False if there is no such page or heading.
    bool showPage(const QUrl& page);
    void showContents();
    void goBack();
    const QUrl& page() const { return page_; }

    /// Searches from the selection, wrapping around to the top.
    void findNext(const QString& text);

signals:
    void pageChanged(bool canGoBack);

protected:
    QVariant loadResource(int type, const QUrl& name) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    bool load(const QUrl& page);
    void typeset();
    void fitPictures();
    bool scrollToHeading(const QString& anchor);

    QUrl page_;
    std::vector<std::pair<QUrl, int>> earlier_; ///< back history: each page and its scroll position
};

} // namespace sonomorph::ui
