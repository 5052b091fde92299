using System.Text;

namespace PiisDsl.Generator.Emit;

/// <summary>Builds indented C# with the same line ends on every system.</summary>
internal sealed class CodeWriter
{
    readonly StringBuilder text = new();
    int depth;
    bool isAtBlockStart = true;

    public void Line(string line)
    {
        text.Append(' ', line.Length == 0 ? 0 : 4 * depth).Append(line).Append('\n');
        isAtBlockStart = false;
    }

    public void Lines(IEnumerable<string> lines)
    {
        foreach (string line in lines)
            Line(line);
    }

    /// <summary>Leaves an empty line, unless a block has just begun.</summary>
    public void Gap()
    {
        if (!isAtBlockStart)
            text.Append('\n');
        isAtBlockStart = true;
    }

    /// <summary>Leaves a gap, and writes what stands before a member that is added to the user's code.</summary>
    public void BeginGenerated(string? summary = null, bool isBrowsable = true)
    {
        Gap();
        if (summary is not null)
            Line($"/// <summary>{summary}</summary>");
        Line(Code.GeneratedAttribute);
        if (!isBrowsable)
            Line(Code.NotBrowsable);
        Line("[global::System.Diagnostics.CodeAnalysis.ExcludeFromCodeCoverage]");
    }

    /// <summary>Writes the header and a brace, and indents until the result is disposed.</summary>
    public Scope Block(string header, string closing = "}")
    {
        Line(header);
        return Indent("{", closing);
    }

    public Scope Indent(string opening, string? closing = null)
    {
        Line(opening);
        depth++;
        isAtBlockStart = true;
        return new Scope(this, closing);
    }

    /// <summary>Adds to the last line, which must not end in a comment.</summary>
    public void Append(string ending) => text.Insert(text.Length - 1, ending);

    public override string ToString() => text.ToString();

    public sealed class Scope(CodeWriter writer, string? closing) : IDisposable
    {
        public void Dispose()
        {
            writer.depth--;
            if (closing is not null)
                writer.Line(closing);
        }
    }
}
