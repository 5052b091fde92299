using System.Globalization;
using PiisDsl.Language;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Tests.Language;

/// <summary>Models whose names are as awkward as C# allows, and a way to print a bound formula.</summary>
internal static class FormulaFixture
{
    static readonly Domain Bool = new BooleanDomain();

    static readonly ComponentShape Agent = new(
        "Agent",
        ValueList<Member>.Empty,
        new([
            .. "P Q A F R Willing Done class Größe".Split(' ').Select(name => new Member(name, Bool)),
            new("Vote", Bool with { IsNullable = true }),
            new("Count", new IntegerDomain(-3, 7)),
            new("Level", new IntegerDomain(7, 9)),
            new("Owner", new IntegerDomain(0, 2) { IsNullable = true }),
            new("Huge", new IntegerDomain(0, -1) { IsUnsigned64 = true }),
            new("Mode", Enumeration("Plant.Parts.Mode", "Idle Busy Done")),
            new("Line", Enumeration("Line", "E S M I A X U R K null C deadlock")),
            new("Rights", new EnumDomain("Rights", new([new("Read", 1), new("Write", 4)]), IsFlags: true)),
            new("Next", new ReferenceDomain("Plant.Agent") { IsNullable = true }),
            new("Lease.Granted", Bool),
            new("deadlock", Bool),
        ]),
        new([new Routine("Move", RoutineKind.Async, ValueList<Member>.Empty)]))
    {
        TypeNames = new(["Plant.Agent"]),
        Arrangement = Arrangement.Line,
        Constants = new([Integer("Capacity", 4), Integer("Most", 5), Integer("Busy", 6)]),
    };

    static readonly ComponentShape Signal = Component("Signal", "Busy") with { Constants = new([Integer("Most", -2)]) };

    public static ModelShape Single { get; } = new("Agent", new([Agent]), Signal);

    public static ModelShape Composed { get; } =
        new("Library", new([Component("Reader", "Reads"), Component("Writer", "Writes") with { Instances = 2 }]), null);

    public static FormulaResult Compile(string text, bool fair = true, int? agents = null) =>
        FormulaCompiler.Compile(text, text.Contains("Reads") || text.Contains("Writes") ? Composed : Single, fair, agents);

    public static Sentence Bind(string text, int? agents = null)
    {
        var result = Compile(text, agents: agents);
        Assert.Empty(result.Problems.Where(problem => problem.IsError).Select(problem => problem.Message).ToList());
        return result.Sentence;
    }

    /// <summary>Fully bracketed, with constants as numbers.</summary>
    public static string Print(Sentence sentence)
    {
        return Node(sentence.Body);

        string Node(Formula formula) => formula switch
        {
            Constant constant => constant.Value ? "true" : "false",
            Literal literal => (literal.NegatesText ? "!" : "") + Atom(literal.Atom),
            Junction junction => $"({string.Join(junction is Conjunction ? " && " : " || ", junction.Operands.Select(Node))})",
            Temporal temporal => $"({Node(temporal.Left)} {(temporal is Until ? "U" : "R")} {Node(temporal.Right)})",
            AllPaths all => $"A{Node(all.Body)}",
            Knows knows => $"K({Name(knows.Variable)}, {Node(knows.Body)})",
            CommonKnowledge common => $"C({Node(common.Body)})",
            Negation negation => $"!{Node(negation.Body)}",
            Deadlock deadlock => deadlock.NegatesText ? "!deadlock" : "deadlock",
            Quantifier inner => $"{(inner is ForAll ? "∀" : "∃")}{string.Join(",", inner.Variables.Select(Name))}.{Node(inner.Body)}",
            _ => throw new ArgumentException("Unknown node.", nameof(formula)),
        };

        string Atom(Comparison atom) => atom is { Relation: Relation.Equal, Constant: 1 } ? Read(atom.Left)
            : $"[{Read(atom.Left)} {atom.Relation} {(atom.Right is null ? Number(atom.Constant) : Read(atom.Right))}]";

        string Read(Reading reading) => reading.Proposition == Reading.Itself
            ? Name(reading.Variable)
            : $"{Name(reading.Variable)}.{Single.Component(reading.Component).Propositions[reading.Proposition].Name}";

        string Name(int variable) => variable == Reading.Environment ? "env" : sentence.VariableAt(variable).Name;
    }

    static NamedConstant Integer(string name, long value) => new(name, new IntegerDomain(int.MinValue, int.MaxValue), value);

    static string Number(decimal? value) => value?.ToString(CultureInfo.InvariantCulture) ?? "null";

    static ComponentShape Component(string name, string proposition) =>
        new(name, ValueList<Member>.Empty, new([new Member(proposition, Bool)]), ValueList<Routine>.Empty);

    static EnumDomain Enumeration(string name, string members) =>
        new(name, members.Split(' ').Select((member, index) => new EnumMember(member, index)).ToValueList(), IsFlags: false);
}
