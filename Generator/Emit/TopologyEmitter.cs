namespace PiisDsl.Generator.Emit;

/// <summary>Writes the members of a template with a topology. A member whose name the user has taken is left out.</summary>
internal sealed class TopologyEmitter(CodeWriter writer, INamedTypeSymbol type)
{
    const string Position = TopologyMembers.Position;

    static readonly string Unseated = Code.Literal(
        "An agent has its place only once the checker has created all agents, so a constructor cannot use Next, Previous, IsFirst or <.");

    readonly string self = Code.Type(type);

    public void Write()
    {
        if (TemplateOptions.TopologyRoot(type) is not { } root || !IsFree(Position))
            return;

        // A derived template gets neighbours of its own type, and inherits the rest.
        bool isLine = TemplateOptions.ArrangementOf(type) == Arrangement.Line;
        WriteNeighbour("Next", isLine ? "The agent after this one; null for the last." : "The agent after this one in the ring.", isLine);
        WriteNeighbour(
            "Previous", isLine ? "The agent before this one; null for the first." : "The agent before this one in the ring.", isLine);
        if (!root.IsSameAs(type))
            return;

        if (IsFree("IsFirst"))
            WriteMember("Whether no agent is less than this one.", $"public bool IsFirst => {PositionOf("this")}.Index == 0;");
        string[] comparisons = ["<", "<=", ">", ">="];
        if (TopologyMembers.Names.Where(name => name.StartsWith("op_", StringComparison.Ordinal)).All(IsFree))
            Array.ForEach(comparisons, WriteComparison);
        writer.Gap();
        writer.Line(Code.GeneratedAttribute);
        writer.Line(Code.NotBrowsable);
        writer.Line($"internal {Code.Services}.Position? {Position} = null;");
    }

    static string PositionOf(string agent) => $"({agent}.{Position} ?? throw new global::System.InvalidOperationException({Unseated}))";

    void WriteNeighbour(string name, string summary, bool isNullable)
    {
        string result = isNullable ? $"{self}?" : self;
        if (IsFree(name))
            WriteMember(summary, $"public {result} {name} => ({result}){PositionOf("this")}.{name};");
    }

    void WriteComparison(string symbol)
    {
        WriteMember(
            "Compares the places of two agents. It is false if one is null, or if they are of different templates.",
            $"public static bool operator {symbol}({self}? left, {self}? right) =>");
        writer.Line("    left is object && right is object && ((object)left).GetType() == ((object)right).GetType()");
        writer.Line($"    && {PositionOf("left")}.Index");
        writer.Line($"    {symbol} {PositionOf("right")}.Index;");
    }

    void WriteMember(string summary, string declaration)
    {
        writer.BeginGenerated(summary);
        writer.Line(declaration);
    }

    bool IsFree(string name) => GeneratedNames.FindClash(type, name) is null;
}
