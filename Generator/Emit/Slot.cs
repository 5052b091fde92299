namespace PiisDsl.Generator.Emit;

/// <summary>An index into the fields or the arguments, as generated code computes it.</summary>
/// <param name="Terms">What the enclosing loops add to the constant.</param>
internal sealed record Slot(int Constant, string Terms = "")
{
    public Slot Plus(int offset) => this with { Constant = Constant + offset };

    public Slot Element(string index, Layout each) =>
        this with { Terms = each.Width == 1 ? $"{Terms} + {index}" : $"{Terms} + {each.Width} * {index}" };

    public string In(string array) => $"{array}[{Constant}{Terms}]";
}
