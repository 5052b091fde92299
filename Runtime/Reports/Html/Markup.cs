using System.Globalization;
using System.Net;
using System.Text;

namespace PiisDsl.Reports.Html;

/// <summary>Builds HTML from interpolated strings. Their literal parts are markup, and any text that fills a hole is escaped.</summary>
internal sealed class Markup
{
    readonly StringBuilder html = new();

    /// <summary>A sentence of a report, whose backticks become code.</summary>
    public static Markup Prose(string text)
    {
        var prose = new Markup();
        foreach (var (index, part) in text.Split('`').Index())
            prose.html.Append(index % 2 == 0 ? Escaped(part) : $"<code>{Escaped(part)}</code>");
        return prose;
    }

    /// <summary>A style sheet or script that ships inside this assembly.</summary>
    public static Markup Resource(string name)
    {
        using var reader = new StreamReader(typeof(Markup).Assembly.GetManifestResourceStream(name)!);
        var resource = new Markup();
        resource.html.Append(reader.ReadToEnd());
        return resource;
    }

    public void Add(FormattableString fragment) =>
        html.AppendFormat(CultureInfo.InvariantCulture, fragment.Format, Array.ConvertAll(fragment.GetArguments(), Escaped));

    public override string ToString() => html.ToString();

    static object? Escaped(object? hole) => hole is int or Markup ? hole : WebUtility.HtmlEncode(hole?.ToString());
}
