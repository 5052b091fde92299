using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Methods;

/// <summary>
/// Writes a template <c>Method</c> with a random async action, and its <c>Twin</c>, which is the same cut up by hand: a numbered case for
/// each statement, helpers copied in, a field for each local, and a copy of a finally block on each way out of it.
/// </summary>
internal sealed class RandomMethod(Dice dice)
{
    const int Idle = 0;
    const string Common = """
        public bool a;
        [Between(0, 2)] public int x;
        [Async(Optional = true)] void Meddle(Shared shared) => shared.on = a;
        """;

    readonly List<string> counters = [];
    readonly List<string> cases = [];
    readonly List<string> waits = [];
    readonly List<string> fields = [];

    /// <summary>Adds cases to the twin that go on at a given one, and gives the first of them.</summary>
    delegate int Compile(int next, Exits exits);

    public string Write(string name)
    {
        var body = Block(depth: 2, isInLoop: false, "return;");
        int first = body.Compile(Idle, new Exits(() => Idle, null));
        string options = dice.OneOf("", "", "Optional = true", "Strong = true");
        return $$"""
            {{Method(name, options, body)}}
            [Template] public partial class Twin
            {
                {{Common}}
                [Between(0, {{cases.Count}})] int place;
                [Between(0, 2)] int seen;
                {{string.Join(" ", fields)}}
                [Async({{options}})] bool Start(Shared shared)
                {
                    if (place != 0) return false;
                    seen = shared.n;
                    return Go(shared, {{first}}, false);
                }
                [Async({{(options.StartsWith('S') ? options : "")}})] bool Resume(Shared shared, bool choice) =>
                    place switch { 0 => false, {{string.Concat(waits)}} _ => true } && Go(shared, place, choice);
                bool Go(Shared shared, int at, bool choice)
                {
                    while (true) switch (at)
                    {
                        case 0: (place, seen) = (0, 0); return true;
                        {{string.Join("\n", cases.Select((code, index) => $"case {index + 1}: {code}"))}}
                    }
                }
            }
            """;
    }

    /// <summary>Writes only the method, which awaits one helper while other actions change all that it reads.</summary>
    public string WriteCaller(string name) => Method(name, "", Call(depth: 1)) + """
        public partial class Method
        {
            [Async] void Stir(Shared shared, bool on, [Between(0, 2)] int n) => (a, x, shared.n) = (on, shared.n, n);
        }
        """;

    static string Method(string name, string options, Statement body) => $$"""
        using System.Threading.Tasks;
        namespace {{name}};
        [Environment] public partial class Shared { public bool on; [Between(0, 2)] public int n; }
        [Template] public partial class Method
        {
            {{Common}}
            [Async({{options}})] async Task Run(Shared shared) { int seen = shared.n; {{body.Text}} }
        }
        """;

    static string Jump(int to) => $"at = {to}; continue;";

    int Case(string code)
    {
        cases.Add(code);
        return cases.Count;
    }

    int Branch(string test, int whenTrue, int whenFalse) => Case($"at = {test} ? {whenTrue} : {whenFalse}; continue;");

    int Suspend(string resumption, int next, string test = "true")
    {
        int place = Case($"{resumption} {Jump(next)}");
        waits.Add($"{place} => {test}, ");
        return Case($"place = {place}; return true;");
    }

    string Number() => dice.OneOf(["x", "shared.n", "seen", $"{dice.Below(3)}", .. counters]);

    string Test() => dice.OneOf("a", "!a", "shared.on", "!shared.on", $"{Number()} != shared.n", $"x < {Number()}");

    Statement Block(int depth, bool isInLoop, string exit) =>
        InOrder([.. Enumerable.Range(0, dice.Between(2, 3)).Select(_ => Any(depth, isInLoop, exit))]);

    static Statement InOrder(params List<Statement> statements) => new(
        $"{{ {string.Join("\n", statements.Select(statement => statement.Text))} }}",
        (next, exits) => Enumerable.Reverse(statements).Aggregate(next, (rest, statement) => statement.Compile(rest, exits)));

    /// <param name="exit">The statement that returns; empty in a finally block, which cannot.</param>
    Statement Any(int depth, bool isInLoop, string exit)
    {
        string test = Test();
        return dice.Below(depth > 0 ? 14 : 8) switch
        {
            < 2 => Plain($"{dice.OneOf("x", "shared.n", "seen")} = ({Number()} + {dice.Below(2)}) % 3;"),
            2 => Plain($"{dice.OneOf("a", "shared.on")} = {test};"),
            3 or 4 => Next(),
            5 => new($"await Step.When(() => {test});", (next, _) => Suspend("", next, test)),
            6 => new("a = await Step.Choose<bool>();", (next, _) => Suspend("a = choice;", next)),
            7 when isInLoop => new($"if ({test}) break;", (next, exits) => Branch(test, exits.Break!(), next)),
            7 when exit != "" => new($"if ({test}) {exit}", (next, exits) => Branch(test, exits.Return(), next)),
            7 => Plain("a = !a;"),
            8 => If(test, Block(depth - 1, isInLoop, exit), Any(depth - 1, isInLoop, exit)),
            9 => While(test, Block(depth - 1, true, exit)),
            10 => For(() => Block(depth - 1, true, exit)),
            11 or 12 => Try(Block(depth - 1, isInLoop, exit), Any(0, false, "")),
            _ => Call(depth),
        };
    }

    Statement Plain(string text) => new(text, (next, _) => Case($"{text} {Jump(next)}"));

    Statement Next() => new("await Step.Next();", (next, _) => Suspend("", next));

    Statement If(string test, Statement then, Statement otherwise) => new(
        $"if ({test}) {then.Text} else {{ {otherwise.Text} }}",
        (next, exits) => Branch(test, then.Compile(next, exits), otherwise.Compile(next, exits)));

    Statement While(string test, Statement body) => new($"while ({test}) {{ await Step.Next(); {body.Text} }}", (next, exits) =>
    {
        int head = Case("");
        int start = Suspend("", body.Compile(head, exits with { Break = () => next }));
        cases[head - 1] = Jump(Branch(test, start, next));
        return head;
    });

    Statement For(Func<Statement> write)
    {
        string counter = Field("[Between(0, 2)] int");
        counters.Add(counter);
        var body = write();
        counters.Remove(counter);
        return new($"for (int {counter} = 0; {counter} < 2; {counter}++) {body.Text}", (next, exits) =>
        {
            int head = Case("");
            int start = body.Compile(Case($"{counter}++; {Jump(head)}"), exits with { Break = () => next });
            cases[head - 1] = Jump(Branch($"{counter} < 2", start, next));
            return Case($"{counter} = 0; {Jump(head)}");
        });
    }

    static Statement Try(Statement body, Statement cleanup) => new($"try {body.Text} finally {{ {cleanup.Text} }}", (next, exits) =>
        body.Compile(
            cleanup.Compile(next, exits),
            new Exits(() => cleanup.Compile(exits.Return(), exits), () => cleanup.Compile(exits.Break!(), exits))));

    // The helper is a local function, so it shares the locals around it. Each result is added to a sum that has to wait for the next.
    Statement Call(int depth)
    {
        string name = $"Help{fields.Count}", sum = Field("[Between(0, 2)] int"), result = Field("[Between(0, 2)] int");
        var body = HelperBody(depth, result);
        var weights = Enumerable.Range(1, dice.Between(1, 2)).ToList();
        string awaits = string.Concat(weights.Select(weight => weight == 1 ? $"await {name}()" : $" + {weight} * await {name}()"));
        string text = dice.Percent(50) ? $"x = (x + {awaits}) % 3;" : $"{{ int start = x; x = ({awaits} + start) % 3; }}";
        return new($"{{ {text} async Task<int> {name}() {body.Text} }}", (next, _) =>
        {
            int done = Case($"(x, {sum}) = ({sum}, 0); {Jump(next)}");
            return Case($"{sum} = x; {Jump(Enumerable.Reverse(weights).Aggregate(done, Await))}");
        });

        int Await(int next, int weight)
        {
            int returned = Case($"({sum}, {result}) = (({sum} + {weight} * {result}) % 3, 0); {Jump(next)}");
            return body.Compile(returned, new Exits(() => Case($"{result} = 1; {Jump(returned)}"), null));
        }
    }

    // It keeps a local that never changes. It may end in returns that follow one another, and that stand in branches and loops.
    Statement HelperBody(int depth, string result)
    {
        string own = Field("[Between(0, 2)] int"), first = Number();
        counters.Add(own);
        List<Statement> statements =
        [
            new($"int {own} = {first};", (next, _) => Case($"{own} = {first}; {Jump(next)}")),
            dice.Percent(50) ? Next() : Block(depth - 1, false, "return 1;"),
            .. dice.Percent(60) ? [ReturnIf(), .. Enumerable.Range(0, dice.Between(1, 2)).Select(_ => NestedReturn())] : (Statement[])[],
            new($"return {own};", (next, _) => Case($"({result}, {own}) = ({own}, 0); {Jump(next)}")),
        ];
        counters.Remove(own);
        return InOrder(statements);
    }

    Statement ReturnIf()
    {
        string test = Test();
        return new($"if ({test}) return 1;", (next, exits) => Branch(test, exits.Return(), next));
    }

    Statement NestedReturn() => dice.Below(3) switch
    {
        0 => ReturnIf(),
        1 => For(ReturnIf),
        _ => If(Test(), InOrder(ReturnIf(), Plain("a = !a;")), InOrder()),
    };

    string Field(string type)
    {
        fields.Add($"{type} v{fields.Count};");
        return $"v{fields.Count - 1}";
    }

    sealed record Statement(string Text, Compile Compile);

    /// <summary>Each gives the case at which a jump goes on.</summary>
    sealed record Exits(Func<int> Return, Func<int>? Break);
}
