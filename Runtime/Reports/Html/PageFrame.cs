namespace PiisDsl.Reports.Html;

/// <summary>What all pages have in common. They need no other file and no network.</summary>
internal static class PageFrame
{
    public static string Write(Markup page, string title, Action writeContent)
    {
        page.Add($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>{title}</title>

            """);
        page.Add($"<style>\n{Markup.Resource("page.css")}</style>\n</head>\n<body>\n<main>\n");
        writeContent();
        page.Add($"</main>\n<script>\n{Markup.Resource("page.js")}</script>\n</body>\n</html>\n");
        return page.ToString();
    }

    public static void BeginHeader(Markup page, Outcome outcome, string subject, string claim) => page.Add($"""
        <header class="{outcome.ToString().ToLowerInvariant()}">
        <h1>{subject} <span class="claim">{claim}</span></h1>

        """);

    public static void EndHeader(Markup page, string figures, IEnumerable<string> notes)
    {
        page.Add($"<p class=\"quiet\">{figures}</p>\n");
        foreach (string note in notes)
            page.Add($"<p class=\"note\">{Markup.Prose(note)}</p>\n");
        page.Add($"</header>\n");
    }

    /// <summary>Comes before a run, of which one step has the id "violation".</summary>
    public static void WriteNavigation(Markup page, string heading) => page.Add($"""
        <nav aria-label="Step through the run" hidden>
        <button id="back" aria-label="Previous step">←</button><button id="forward" aria-label="Next step">→</button>
        <output id="position" aria-live="polite"></output>
        <button id="jump">Violation</button>
        <span class="quiet"><kbd>←</kbd> <kbd>→</kbd> step, <kbd>Home</kbd> <kbd>End</kbd> <kbd>V</kbd> jump</span>
        </nav>
        <h2>{heading} <a href="#violation">Jump to the violation</a></h2>

        """);
}
