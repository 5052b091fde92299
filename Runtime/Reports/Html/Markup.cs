using System.Globalization;
using System.Net;
using System.Text;

namespace PiisDsl.Reports.Html;

/// <summary>Builds HTML from interpolated strings. Their literal parts are markup, and whatever fills a hole is escaped as text.</summary>
internal sealed class Markup
{
    readonly StringBuilder html = new();

    public void Add(FormattableString fragment) => html.AppendFormat(
        CultureInfo.InvariantCulture,
        fragment.Format,
        Array.ConvertAll(fragment.GetArguments(), object? (hole) => hole is int ? hole : WebUtility.HtmlEncode(hole?.ToString())));

    /// <summary>A sentence of a report, whose backticks become code.</summary>
    public void AddProse(string text)
    {
        string[] parts = text.Split('`');
        for (int index = 0; index < parts.Length; index++)
        {
            if (index % 2 == 0)
                Add($"{parts[index]}");
            else
                Add($"<code>{parts[index]}</code>");
        }
    }

    /// <summary>Adds a style sheet or script that ships inside this assembly.</summary>
    public void AddResource(string name)
    {
        using var reader = new StreamReader(typeof(Markup).Assembly.GetManifestResourceStream(name)!);
        html.Append(reader.ReadToEnd());
    }

    public override string ToString() => html.ToString();
}
