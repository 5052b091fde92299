using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Numbers;

/// <summary>Writes a random model whose integers have no range, from the things that versions, tickets and counts are used for.</summary>
internal sealed class RandomNumberSource(Dice dice)
{
    static readonly string[] Relations = ["==", "!=", "<", "<=", ">", ">="];
    static readonly string[] Shared = ["e.A", "e.B"];
    static readonly string[] Own = ["x", "y"];
    static readonly string[] Ticks = ["A++", "B--", "B = A", "Flag = A > B"];

    string Relation => dice.OneOf(Relations);

    string Small => dice.OneOf("-2", "-1", "0", "0", "1", "1", "2", "3");

    public string Write(string space)
    {
        int places = dice.Between(2, 3);
        var actions = Enumerable.Range(0, places + dice.Below(3)).Select(index => Action(index, index % places, places));
        return $$"""
            namespace {{space}};

            [Environment]
            public partial class Shared
            {
                public int A = {{Small}}, B;
                public bool Flag;
                {{(dice.Percent(30) ? $"[Async(Optional = true)] void Tick() => {dice.OneOf(Ticks)};" : "")}}
            }

            [Template]
            public partial class Agent
            {
                [Between(0, 2)] int place;
                int x{{(dice.Percent(20) ? $" = {Small}" : "")}};
                int? y;
                {{(dice.Percent(15) ? $"[Initial] bool Start(int any) => (x = any) {Relation} {Small};" : "")}}
                {{string.Join("\n    ", actions)}}
            }
            """;
    }

    public Question NextQuestion()
    {
        var (premise, claim) = (Atom("i"), Atom(dice.OneOf("i", "j")));
        return dice.Below(10) switch
        {
            0 => new($"forall i, j: AG ({premise} -> AF {claim})", Fair: true),
            1 => new($"forall i, j: AG ({premise} -> {dice.OneOf($"K(i, {claim})", $"AG {claim}")})", Fair: false),
            < 5 => new($"forall i, j: AG ({premise} && j.place == {dice.Below(3)} -> {claim})", Fair: false),
            _ => new($"forall i, j: AG ({premise} -> {claim})", Fair: false),
        };
    }

    string Atom(string agent)
    {
        string[] terms = [$"{agent}.x", $"{agent}.y", "i.x", "env.A", "env.B"];
        string left = dice.OneOf(terms);
        return dice.Below(6) switch
        {
            0 or 1 => $"{agent}.place {dice.OneOf("==", "!=")} {dice.Below(3)}",
            2 => $"{left} {Relation} {Small}",
            _ => $"{left} {Relation} {dice.OneOf([.. terms.Where(term => term != left)])}",
        };
    }

    string Action(int index, int from, int places)
    {
        var (parameter, more) = dice.Below(8) switch
        {
            0 => (", int c", new[] { "c" }),
            1 => (", Agent o", ["o.x"]),
            _ => ("", []),
        };
        string[] values = [.. Shared, "x", .. more];
        var effects = Enumerable.Range(0, dice.Between(1, 2)).Select(_ => Effect(values, from, places));
        string guard = dice.Percent(50) ? $" || !({Test(values)})" : "";
        return $"[Async] bool Go{index}(Shared e, Others<Agent> others{parameter}) "
            + $"{{ if (place != {from}{guard}) return false; {string.Join(" ", effects)} place = {(from + 1) % places}; return true; }}";
    }

    string Test(string[] values) => dice.Below(9) switch
    {
        0 => $"others.{dice.OneOf("All", "Any")}(p => p.{dice.OneOf(Own)} {Relation} {dice.OneOf(values)})",
        1 => $"{dice.OneOf(values)} - {dice.OneOf(Own)} {Relation} {Small}",
        2 => $"({dice.OneOf(values)} {dice.OneOf("% 2", "& 1", "% 3")}) {Relation} {Small}",
        3 or 4 => $"{dice.OneOf(values)} {Relation} {Small}",
        5 => dice.OneOf("e.Flag", "!e.Flag", "others.Count(p => p.place == 1) <= e.B"),
        _ => $"{dice.OneOf(Own)}{(dice.Percent(25) ? " + 1" : "")} {Relation} {dice.OneOf(values)}",
    };

    // B rises at the first place and falls at the last, so that it is often a count of agents.
    string Effect(string[] values, int from, int places) => dice.Below(12) switch
    {
        0 or 1 => $"{dice.OneOf(Own)} = {dice.OneOf(values)};",
        2 => $"{dice.OneOf(Own)} = e.A++;",
        3 => $"{dice.OneOf("e.A", "x")} = {dice.OneOf(values)} + {Small};",
        4 => $"e.A = Math.{dice.OneOf("Max", "Min")}(e.A, {dice.OneOf(values)});",
        5 => dice.OneOf("y = null;", "x = 0;", "e.B = 0;", "x = y ?? x;", "e.A++;"),
        6 => $"others.ForEach(p => p.y = {dice.OneOf(values)});",
        7 => $"e.Flag = {Test(values)};",
        8 => dice.OneOf("x = e.A + e.B;", "x = (sbyte)e.A;", "y = -e.A;", "x = e.A / 2;"),
        _ => from == 0 ? "e.B++;" : from == places - 1 ? "e.B--;" : "x++;",
    };
}
