using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Code;

/// <summary>Writes a model whose code throws and catches, in actions and in the methods of objects that it owns.</summary>
/// <param name="awaits">The methods are async, and end steps here and there.</param>
internal sealed class RandomOrdinaryCode(Dice dice, bool awaits)
{
    static readonly string[] Types = ["Odd", "Rare", "OperationCanceledException", "TaskCanceledException"];

    // Each await of a helper copies it.
    readonly int helperCount = awaits ? 2 : 3;
    readonly int actionDepth = awaits ? 2 : 3;

    /// <summary>The variables of the catch clauses around the code at hand.</summary>
    readonly List<(string Name, string Type)> caught = [];

    string[] variables = [];
    string[] callable = [];
    int names;

    public string Write(string space)
    {
        string helpers = string.Join("\n", Enumerable.Range(0, helperCount).Select(Helper));
        string overriding = Method("override", "M0", ["level", "n"], ["base.M0"]);
        string[] objects = ["own", "shared.Part", "parts[x % 2]"];
        variables = ["x", "n", "own.Last", "shared.Part.Last"];
        callable = [.. objects.Select(part => $"{part}.M{dice.Below(helperCount)}")];
        return $$"""
            using System.Threading.Tasks;
            namespace {{space}};
            class Odd(int code) : Exception("odd") { public int Code { get; } = code; }
            sealed class Rare(int code) : Odd(code + 1);
            sealed record Note([Between(0, 2)] int Value);
            class Part
            {
                [Between(0, 2)] protected int level;
                Note note;
                public int Last { get => note?.Value ?? 0; set => note = value == 0 ? null : new(value); }
                {{helpers}}
            }
            sealed class Special : Part { {{overriding}} }
            [Environment] partial class Shared { public readonly Part Part = new Special(); }
            [Template] partial class Agent
            {
                [Between(0, 2)] int x;
                Part own = new();
                readonly Part[] parts = [new(), new()];
                [Async] {{(awaits ? "async Task" : "void")}} Act(Shared shared, [Between(0, 2)] int n)
                {
                    try { {{Block(actionDepth, Exits.None)}} {{Block(1, Exits.None)}} }
                    catch (Exception last) when (last is not Rare { Code: 3 }) { x = last is Odd odd ? odd.Code % 3 : 2; }
                }
                [Async] void Turn() => x = (x + 1) % 3;
            }
            """;
    }

    string Helper(int index) =>
        Method("virtual", $"M{index}", ["level", "n", "Last"], [.. Enumerable.Range(0, index).Select(n => $"M{n}")]);

    string Method(string modifier, string name, string[] visible, string[] callees)
    {
        (variables, callable) = (visible, callees);
        return $"public {modifier} {(awaits ? "async Task<int>" : "int")} {name}(int n) {{ {Block(2, Exits.Return)} return {Value()}; }}";
    }

    string Block(int depth, Exits exits) => string.Join(" ", Enumerable.Range(0, 1 + dice.Below(2)).Select(_ => Statement(depth, exits)));

    string Statement(int depth, Exits exits) => dice.Below(depth == 0 ? 5 : 10) switch
    {
        0 or 1 => $"{dice.OneOf(variables)} = {Value()};",
        2 => $"if ({Test()}) {Throw(exits)};",
        3 when awaits => dice.OneOf("await Step.Next();", Choice()),
        3 or 4 => $"if ({Test()}) {Jump(exits)};",
        5 => Loop(depth, exits),
        6 => $"try {{ {Block(depth - 1, exits)} }} finally {{ {Block(depth - 1, Exits.None)} }}",
        _ => $"try {{ {Block(depth - 1, exits)} {dice.OneOf(variables)} = {Call()}; }} {Clause(depth, exits, isLast: false)} "
            + dice.OneOf("", Clause(depth, exits, isLast: true), $"finally {{ {Block(0, Exits.None)} }}"),
    };

    string Choice() => $"{dice.OneOf(variables)} = await Step.Choose(([Between(0, 2)] int it) => it != {dice.OneOf(variables)});";

    string Loop(int depth, Exits exits)
    {
        string index = $"i{names++}";
        return $"for (int {index} = 0; {index} < 2; {index}++) {{ {Block(depth - 1, exits | Exits.Loop)} }}";
    }

    // No finally block changes an exception, so a filter that reads nothing else is always followed.
    string Clause(int depth, Exits exits, bool isLast)
    {
        var (name, type) = ($"e{names++}", isLast ? "Exception" : dice.OneOf(Types));
        caught.Add((name, type));
        string filter = dice.Below(3) == 0 ? $"when ({TestOf(name, type)})" : "";
        string clause = $"catch ({type} {name}) {filter} {{ {Block(depth - 1, exits | Exits.Rethrow)} }}";
        caught.RemoveAt(caught.Count - 1);
        return clause;
    }

    string TestOf(string name, string type) => type switch
    {
        "Odd" or "Rare" => dice.OneOf($"{name}.Code == {dice.Below(3)}", $"{name} is not Rare"),
        "Exception" => $"{name} is {dice.OneOf(Types)} or Odd {{ Code: 1 }}",
        _ => $"{name} is TaskCanceledException",
    };

    string Throw(Exits exits) => dice.Below(4) switch
    {
        0 when exits.HasFlag(Exits.Rethrow) => "throw",
        1 when caught.Count > 0 => $"throw {dice.OneOf(caught).Name}",
        _ => $"throw {Creation()}",
    };

    string Creation() =>
        dice.OneOf(Types) is var type && type is "Odd" or "Rare" ? $"new {type}({dice.OneOf(variables)})" : $"new {type}()";

    string Jump(Exits exits) => dice.Below(3) switch
    {
        0 when exits.HasFlag(Exits.Return) => $"return {Value()}",
        _ when exits.HasFlag(Exits.Loop) => dice.OneOf("break", "continue"),
        _ => Throw(exits),
    };

    string Test() => caught.Count > 0 && dice.Below(3) == 0 && dice.OneOf(caught) is var (name, type)
        ? TestOf(name, type)
        : $"{dice.OneOf(variables)} == {dice.Below(3)}";

    string Value() => dice.Below(5) switch
    {
        0 => $"({dice.OneOf(variables)} + {Call()}) % 3",
        1 => $"({Test()} ? throw {Creation()} : {dice.OneOf(variables)})",
        _ => $"({dice.OneOf(variables)} + {1 + dice.Below(2)}) % 3",
    };

    string Call() => callable.Length == 0
        ? $"({Test()} ? throw {Creation()} : 1)"
        : $"{(awaits ? "await " : "")}{dice.OneOf(callable)}({dice.OneOf(variables)})";

    /// <summary>The ways out of the code at hand that C# allows.</summary>
    [Flags]
    enum Exits
    {
        None = 0,
        Return = 1,
        Loop = 2,
        Rethrow = 4,
    }
}
