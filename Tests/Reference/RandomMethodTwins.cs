using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Reference;

/// <summary>
/// Writes a random model with async methods beside other actions, and its twin for the reference checker. There each step is an action,
/// and the later steps of a method carry its name as their category.
/// </summary>
internal sealed class RandomMethodTwins(Dice dice)
{
    readonly bool hasEnvironment = dice.Percent(50);

    /// <summary>The sources of the namespaces <c>{space}.Methods</c> and <c>{space}.Twin</c>.</summary>
    public string[] Write(string space)
    {
        List<Twins> ofAgent = [Method("Run", "a", inAgent: true), dice.Percent(35) ? Method("Also", "b", inAgent: true) : Plain("b")];
        if (dice.Percent(30))
            ofAgent.Add(Both($"[Sync] bool Tick() {{ if ({Test(["a", "b"])}) return false; b = !b; return true; }}"));
        List<Twins> ofEnvironment = hasEnvironment && dice.Percent(50) ? [Method("Serve", "on", inAgent: false), Plain("up")] : [];
        return [Source("Methods", part => part.Methods), Source("Twin", part => part.Twin)];

        string Source(string name, Func<Twins, string> text) => $$"""
            using System.ComponentModel;
            using System.Threading.Tasks;
            namespace {{space}}.{{name}};
            {{(hasEnvironment ? "[Environment]" : "")}}
            public partial class Hub { public bool on, up; {{string.Join("\n", ofEnvironment.Select(text))}} }
            [Template]
            public partial class Node { public bool a, b; {{string.Join("\n", ofAgent.Select(text))}} }
            """;
    }

    public Question Ask()
    {
        string flag = dice.OneOf<string>(hasEnvironment ? ["i.a", "i.a", "i.b", "env.on", "env.on"] : ["i.a", "i.a", "i.b"]);
        string body = dice.OneOf($"AG ({flag} -> AF !{flag})", $"A G F !{flag}", $"AF {flag}", $"A F G !{flag}");
        return new Question(flag.StartsWith('i') ? $"forall i: {body}" : body, Fair: true);
    }

    static Twins Both(string text) => new(text, text);

    string Options() => dice.OneOf("", "", "", "Optional = true", "Strong = true");

    string Test(string[] flags) => dice.OneOf("", "!") + dice.OneOf(flags);

    Twins Plain(string flag) => Both($"[Async({Options()})] void Meddle() => {flag} = {dice.OneOf("true", "true", $"!{flag}")};");

    /// <summary>The method holds a flag from its first step to its last.</summary>
    Twins Method(string name, string flag, bool inAgent)
    {
        string options = Options(), parameter = inAgent && hasEnvironment ? "Hub hub" : "";
        string[] flags = !inAgent ? ["up"] : hasEnvironment ? ["b", "hub.on"] : ["b"];
        string method = $"{flag} = true;";
        string twin = $"[Between(0, 2)] int at{name}; [Async({options})] bool {name}({parameter}) "
            + $"{{ if (at{name} != 0) return false; {flag} = true; at{name} = 1; return true; }}";
        for (int step = 1, steps = dice.Between(1, 2); step <= steps; step++)
        {
            string test = dice.Percent(35) ? Test(flags) : "true";
            string change = (dice.Percent(40) ? $"{dice.OneOf(flags)} = {Test(flags)};" : "") + (step == steps ? $"{flag} = false;" : "");
            method += $" await {(test == "true" ? "Step.Next()" : $"Step.When(() => {test})")}; {change}";
            twin += $"\n[Async({(options.StartsWith('S') ? options : "")}), Category(\"{name}\")] bool {name}{step}({parameter}) "
                + $"{{ if (at{name} != {step} || !({test})) return false; {change} at{name} = {(step + 1) % (steps + 1)}; return true; }}";
        }

        return new Twins($"[Async({options})] async Task {name}({parameter}) {{ {method} }}", twin);
    }

    sealed record Twins(string Methods, string Twin);
}
