namespace PiisDsl.Generator;

/// <summary>An index into the fields or the arguments, as generated code computes it.</summary>
/// <param name="Terms">What the enclosing loops add to the constant.</param>
internal sealed record Slot(int Constant, string Terms = "")
{
    /// <summary>Within a collection, the local that has the item, and so the fields.</summary>
    public string? Item { get; init; }

    /// <summary>Where the values do not follow each other: the expression for each.</summary>
    public IReadOnlyList<string>? Values { get; init; }

    public string Index => $"{Constant}{Terms}";

    public static Slot Listing(IEnumerable<string> values) => new(0) { Values = [.. values] };

    public Slot Plus(int offset) => this with { Constant = Constant + offset };

    public Slot Element(string index, Layout each) =>
        this with { Terms = each.Width == 1 ? $"{Terms} + {index}" : $"{Terms} + {each.Width} * {index}" };

    public string In(string array) => Values?[Constant] ?? $"{Item ?? array}[{Index}]";
}
