namespace PiisDsl.Exports.Ispl;

/// <summary>A Boolean expression in ISPL. The language has no constant conditions, so constants are folded away as it is built.</summary>
/// <param name="Text">The expression, without outer brackets.</param>
/// <param name="Operator">The outermost operator, if it would need brackets inside another.</param>
internal sealed record Condition(string Text, string? Operator = null)
{
    public static readonly Condition True = new("true");
    public static readonly Condition False = new("false");

    public static Condition All(params IEnumerable<Condition> parts) => Join(" and ", parts, neutral: True, decisive: False);

    public static Condition Any(params IEnumerable<Condition> parts) => Join(" or ", parts, neutral: False, decisive: True);

    public Condition Negated() => this == True ? False : this == False ? True : new($"!({Text})");

    /// <summary>The text, with a constant spelled by means of any test that is valid in its place.</summary>
    public string Spell(Condition anyTest) =>
        this == True ? Any(anyTest, anyTest.Negated()).Text : this == False ? All(anyTest, anyTest.Negated()).Text : Text;

    static Condition Join(string symbol, IEnumerable<Condition> parts, Condition neutral, Condition decisive)
    {
        var operands = new List<Condition>();
        long length = 0;
        foreach (var part in parts.Where(part => part != neutral).Distinct())
        {
            if (part == decisive)
                return decisive;
            IsplLimits.CheckLength(length += part.Text.Length);
            operands.Add(part);
        }

        var texts = operands.Select(part => (part.Operator ?? symbol) == symbol ? part.Text : $"({part.Text})");
        return operands.Count > 1 ? new Condition(string.Join(symbol, texts), symbol) : operands.FirstOrDefault(neutral);
    }
}
