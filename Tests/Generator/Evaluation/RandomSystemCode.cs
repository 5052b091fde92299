using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>Writes the actions of a <see cref="RandomSystem"/>.</summary>
internal sealed class RandomSystemCode(Dice dice, bool hasOrder)
{
    static readonly string[] AgentPatterns =
        ["Heir", "Heir { extra: true }", "{ on: true, pair.A: < 2 }", "{ link: not null, Weight: > 1 }", "{ inbox.Count: 0 }"];

    readonly List<string> agents = ["this", "peer"];
    readonly List<string> numbers = ["k", "i"];
    Scope scope;
    int names;

    enum Scope
    {
        Action,

        /// <summary>Nothing may change here.</summary>
        Test,

        /// <summary>Only the last of the agents may change here, and no reference may be followed.</summary>
        Change,
    }

    bool MayWrite => scope == Scope.Action;

    public string Action(string name) => $$"""
        [Async] void {{name}}(Shared shared, Node peer, bool b, Others<Node> others)
        {
            int i = n, k = peer.n; Pair p = shared.pair; Pair? q = peer.spare; Node? r = shared.link;
            {{Statement(2, false)}}
            {{Statement(2, false)}}
            Mix(i); Mix(k); Mix(b ? 1 : 0); Mix(p.Sum); Mix(q?.Sum ?? 7); Mix(r == this ? 1 : r == peer ? 2 : r is null ? 3 : 4);
        }
        """;

    string Any(params Func<string?>[] options)
    {
        string? text = null;
        while (text is null)
            text = dice.OneOf(options)();
        return text;
    }

    string NewName() => $"v{names++}";

    string With(List<string> variables, Scope inner, Func<string, string> write)
    {
        var outer = scope;
        string name = NewName();
        variables.Add(name);
        scope = inner;
        string text = write(name);
        scope = outer;
        variables.Remove(name);
        return text;
    }

    /// <summary>Inside a lambda of LINQ, a change of the sequence would be beyond what the program can tell.</summary>
    string OfNumber(Func<string> body) => With(numbers, MayWrite ? Scope.Test : scope, name => $"{name} => {body()}");

    string Test(int depth) =>
        dice.Percent(15) ? $"{dice.OneOf(agents)}.IsOn" : With(agents, Scope.Test, name => $"{name} => {Bool(depth)}");

    string Owner(int depth) => dice.Below(10) switch
    {
        < 2 => "shared",
        2 when scope != Scope.Change && depth > 0 => Followed(depth - 1),
        _ => dice.OneOf(agents),
    };

    string Followed(int depth) => dice.Percent(85) ? $"({Agent(depth)} ?? peer)" : Agent(depth);

    string Written(int depth) => scope == Scope.Change ? agents[^1] : Owner(depth);

    string Index(int length, int depth) => dice.Below(12) switch
    {
        < 4 => $"{dice.Below(length)}",
        4 => "^1",
        5 => $"{Number(depth)} & 3",
        _ => $"({Number(depth)} & 7) % {length}",
    };

    string NumberPlace(int depth) => Any(
        () => MayWrite ? dice.OneOf("i", "k", "p.A") : null,
        () => $"{Written(depth)}.{dice.OneOf("n", "duo.Low", "duo.Item1", "pair.A")}",
        () => $"{Written(depth)}.slots[{Index(3, depth)}]",
        () => $"{Written(depth)}.pairs[{Index(2, depth)}].A");

    string NumberVariable(int depth) =>
        NumberPlace(depth) is var place && place.EndsWith(".A", StringComparison.Ordinal) ? NumberVariable(depth) : place;

    string PairPlace(int depth) => Any(
        () => MayWrite ? "p" : null, () => $"{Written(depth)}.pair", () => $"{Written(depth)}.pairs[{Index(2, depth)}]");

    string Small(int depth) => $"({Number(depth)} & 3)";

    string Number(int depth) => depth-- <= 0 ? Any(() => dice.OneOf(numbers), () => $"{Owner(0)}.n") : Any(
        () => $"({Number(depth)} {dice.OneOf("+", "-", "^")} {Number(depth)})",
        () => $"({Bool(depth)} ? {Number(depth)} : {dice.Below(4)})",
        () => $"{Pair(depth)}.{dice.OneOf("A", "Sum")}",
        () => $"({Spare(depth)}?.{dice.OneOf("A", "Sum", "Bump()")} ?? 2)",
        () => $"{Owner(depth)}.{dice.OneOf("duo.Low", "inbox.Count", "slots.Length", "inbox.Sum(item => item.A)")}",
        () => $"{Owner(depth)}.slots.{dice.OneOf("Sum", "Min", "Max")}()",
        () => $"{Owner(depth)}.slots[{Index(3, depth)}]",
        () => $"{Owner(depth)}.slots.{dice.OneOf("Count", "FirstOrDefault")}({OfNumber(() => Bool(depth))})",
        () => $"{Owner(depth)}.slots.Where({OfNumber(() => Bool(depth))}).Select({OfNumber(() => Number(depth))}).Sum()",
        () => $"Array.IndexOf({Owner(depth)}.slots, {Small(depth)})",
        () => $"Tools.Total({Number(depth)}, {Number(depth)})",
        () => $"Tools.Peek({Pair(depth)})",
        () => MayWrite ? $"{Owner(0)}.Kept[({Owner(0)}.Kept = {Pair(depth)}).A]" : null,
        () => $"{dice.OneOf(agents)}.Weight",
        () => $"({Pair(depth)} switch {{ (0, _) => 3, {{ B: true, Sum: > 2 }} => {Number(depth)}, var (a{++names}, _) => a{names} }})",
        () => scope == Scope.Change ? "others.Count()" : $"{dice.OneOf("others.Count(", "Tally(others, ")}{Test(depth)})",
        () => scope == Scope.Change ? null : $"({Agent(depth)}?.{dice.OneOf("n", "Weight", "link?.n", "inbox.Count", "spare?.A")} ?? 1)",
        () => MayWrite ? $"({NumberPlace(depth)} = {Small(depth)})" : null,
        () => MayWrite ? $"{PairPlace(depth)}.Bump()" : null,
        () => MayWrite ? $"Interlocked.Exchange(ref {NumberVariable(depth)}, {Small(depth)})" : null,
        () => MayWrite ? $"Interlocked.CompareExchange(ref {NumberVariable(depth)}, {Small(depth)}, {Small(depth)})" : null);

    string Bool(int depth) => depth-- <= 0 ? Any(() => "b", () => $"{Owner(0)}.on", () => $"({Number(0)} > 1)") : Any(
        () => $"({Bool(depth)} {dice.OneOf("&&", "||", "!=")} {Bool(depth)})",
        () => $"({Number(depth)} {dice.OneOf("<", "==", ">=")} {Number(depth)})",
        () => $"({Pair(depth)} {dice.OneOf("==", "!=")} {Pair(depth)})",
        () => $"({Spare(depth)} {dice.OneOf("==", "!=")} {Any(() => "null", () => Spare(depth), () => Pair(depth))})",
        () => $"({Spare(depth)} is {dice.OneOf("null", "{ A: > 1 }", "(_, true)", "not { B: false }", "Pair and { Sum: 1 or 2 }")})",
        () => $"({Owner(depth)}.duo == ({Number(depth)}, {Bool(0)}))",
        () => $"({Agent(depth)} {(hasOrder ? dice.OneOf("==", "!=", "<", "<=", ">", ">=") : dice.OneOf("==", "!="))} {Agent(depth)})",
        () => $"{Owner(depth)}.{dice.OneOf("inbox", "pairs")}.Contains({Pair(0)})",
        () => $"{Owner(depth)}.slots.{dice.OneOf("Any", "All")}({OfNumber(() => Bool(depth))})",
        () => $"{Owner(depth)}.slots.SequenceEqual({Owner(depth)}.slots)",
        () => hasOrder ? $"{dice.OneOf(agents)}.IsFirst" : null,
        () => scope == Scope.Change ? null : $"others.{dice.OneOf("All", "Any")}({Test(depth)})",
        () => scope == Scope.Change ? null : $"({Agent(depth)} is {dice.OneOf(AgentPatterns)})",
        () => MayWrite ? $"{Owner(depth)}.inbox.{dice.OneOf("TryDequeue", "TryPeek")}(out p)" : null);

    string Pair(int depth) => depth-- <= 0 ? Any(() => "p", () => $"{Owner(0)}.pair") : Any(
        () => $"new Pair({Small(depth)}, {Bool(depth)})",
        () => $"({Pair(depth)} with {{ {Any(() => $"A = {Small(depth)}", () => $"B = {Bool(depth)}")} }})",
        () => $"({Pair(depth)} + {Pair(depth)})",
        () => $"({Bool(depth)} ? {Pair(depth)} : default)",
        () => $"({Spare(depth)} ?? {Pair(depth)})",
        () => $"{Spare(depth)}.{(dice.Percent(20) ? "Value" : "GetValueOrDefault()")}",
        () => $"{Owner(depth)}.pairs[{Index(2, depth)}]",
        () => $"Tools.Twice({Pair(depth)}, {NewName()} => v{names - 1} + {Pair(0)})",
        () => dice.Percent(30) ? $"{Owner(depth)}.inbox.{(MayWrite ? dice.OneOf("Peek", "Dequeue") : "Peek")}()" : null,
        () => MayWrite ? $"({PairPlace(depth)} = {Pair(depth)})" : null,
        () => MayWrite ? $"({Any(() => "q", () => $"{Owner(depth)}.spare")} ??= {Pair(depth)})" : null);

    string Spare(int depth) => depth-- <= 0 ? Any(() => "q", () => $"{Owner(0)}.spare") : Any(
        () => $"{Owner(depth)}.spare",
        () => $"({Bool(depth)} ? {Pair(depth)} : (Pair?)null)",
        () => scope == Scope.Change ? null : $"({Agent(depth)}?.{dice.OneOf("pair", "spare")})");

    string Agent(int depth) => depth-- <= 0 ? Any(() => "r", () => dice.OneOf(agents), () => $"{Owner(0)}.link") : Any(
        () => $"{Owner(depth)}.link",
        () => $"({Bool(depth)} ? {Agent(depth)} : null)",
        () => $"({Agent(depth)} ?? {Agent(depth)})",
        () => hasOrder ? $"{dice.OneOf(agents)}.{dice.OneOf("Next", "Previous")}" : null,
        () => scope == Scope.Change ? null : $"((Node?)({Agent(depth)} as Heir))",
        () => MayWrite ? $"({Owner(depth)}.link ??= {Agent(depth)})" : null,
        () => MayWrite ? $"Interlocked.CompareExchange(ref {Owner(depth)}.link, {Agent(depth)}, {Agent(depth)})" : null);

    string Assignment(int depth) => Any(
        () => $"{NumberPlace(depth)} {dice.OneOf("=", "^=")} {Small(depth)};",
        () => $"{PairPlace(depth)} = {Pair(depth)};",
        () => $"{Written(depth)}.spare = {Spare(depth)};",
        () => $"{Written(depth)}.link = {Agent(depth)};",
        () => $"({NumberPlace(depth)}, {Written(depth)}.on) = "
            + $"{Any(() => Pair(depth), () => $"{Owner(depth)}.duo", () => $"({Small(depth)}, {Bool(depth)})")};",
        () => $"{Written(depth)}.inbox.Enqueue({Pair(depth)});",
        () => $"Tools.Swap(ref {NumberVariable(depth)}, ref {NumberVariable(depth)});",
        () => $"Array.Fill({Written(depth)}.slots, {Small(depth)});",
        () => $"{(MayWrite ? Followed(depth) : agents[^1])}.Poke({Number(depth)});");

    string Statement(int depth, bool isInLoop) => depth-- <= 0 ? Assignment(1) : Any(
        () => Assignment(2),
        () => $"Mix({Number(3)});",
        () => $"b = {Bool(3)};",
        () => $"(r, q) = ({Agent(2)}, {Spare(2)});",
        () => $"{Agent(1)}?.{Any(() => $"n = {Small(1)}", () => $"Poke({Number(1)})", () => "inbox.Clear()", () => $"link = {Agent(1)}")};",
        () => Cycle(NewName(), NewName()),
        () => $"if ({Bool(2)}) {Block(depth, isInLoop)} else {Block(depth, isInLoop)}",
        () => $"if ({Bool(1)}) {(isInLoop ? dice.OneOf("break", "continue", "return") : "return")};",
        () => $"try {{ {Statement(depth + 1, isInLoop)} {Statement(depth, isInLoop)} }} finally {{ {Assignment(1)} }}",
        () => $"lock ({Owner(1)}) {Block(depth, isInLoop)}",
        () => Loop($"{Owner(1)}.slots", depth),
        () => Loop($"{Owner(1)}.slots.Select({OfNumber(() => Number(1))})", depth),
        () => $"foreach (var a{++names} in {Owner(0)}.pairs) {{ a{names}.Bump(); Mix(a{names}.A); }}",
        () => Loop($"new[] {{ {Number(1)}, {Number(1)} }}", depth),
        () => $"foreach (var (a{++names}, _) in {Owner(1)}.inbox) {{ Mix(a{names}); if ({Bool(0)}) break; }}",
        () => Alias(NumberVariable(1), depth, isInLoop),
        () => $"others.ForEach({With(agents, Scope.Change, name => $"{name} => {{ if ({Bool(1)}) {Assignment(1)} {Assignment(1)} }}")});");

    string Cycle(string queue, string alias) =>
        $"{{ var {queue} = {Owner(0)}.inbox; var {alias} = {queue}; {queue}.Enqueue(p); p = {alias}.Dequeue(); }}";

    string Loop(string items, int depth) => With(numbers, scope, name => $"foreach (int {name} in {items}) {Block(depth, true)}");

    // The ref local is no variable for other code, since a lambda cannot capture it.
    string Alias(string variable, int depth, bool isInLoop)
    {
        string name = NewName();
        return $"{{ ref int {name} = ref {variable}; {name} = ({name} + 1) & 3; {Statement(depth, isInLoop)} Mix({name}); }}";
    }

    string Block(int depth, bool isInLoop) => $"{{\n{Statement(depth, isInLoop)}\n{Statement(depth, isInLoop)}\n}}";
}
