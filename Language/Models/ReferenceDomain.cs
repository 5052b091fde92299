namespace PiisDsl.Language.Models;

/// <summary>The agents whose class is, or derives from, a type. A value is an agent's number in the <see cref="Population"/>.</summary>
/// <param name="TypeName">The type's dotted name with its namespace.</param>
internal sealed record ReferenceDomain(string TypeName) : Domain
{
    const ulong MostMembers = 10_001;

    public string Name => TypeName.Substring(TypeName.LastIndexOf('.') + 1);

    public override string Description => $"the agents of type {Name}";

    protected override ulong LastValueCode => MostMembers - 1;

    // A reference cannot leave its range, however an evaluator numbers the agents.
    protected override bool TryEncodeValue(long value, out ulong code)
    {
        code = unchecked((ulong)value);
        return true;
    }

    protected override long DecodeValue(ulong code) => (long)code;

    protected override string FormatValue(long value) => "an agent";
}
