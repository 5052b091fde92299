using static PiisDsl.Tests.Analyzers.EditorSession;

namespace PiisDsl.Tests.Analyzers;

public class EffectDiagnosticTests
{
    [Theory]
    [InlineData("static bool taken; [Async] void Go() => on = «taken»;", "PIIS035 The action 'Go' uses 'T.taken'. It is static")]
    [InlineData("static int Count { get; set; } [Async] void Go() => «Count»++;", "PIIS035 'T.Count'")]
    [InlineData("static bool open; [Async(When = «nameof(open)»)] void Go() { }", "PIIS035 'T.open'")]
    [InlineData("static readonly int[] Seen = [0]; [Async] void Go() => «Seen[0]++»;", "PIIS035 'Seen[0]'")]
    [InlineData("static readonly List<bool> Log = []; [Async] void Go() => «Log.Add(on)»;", "PIIS035 'Log'")]
    [InlineData("static readonly Dictionary<int, bool> Log = []; [Async] void Go() => «Log[1] = on»;", "PIIS035 'Log[1]'")]
    [InlineData("static readonly Signal Shared = new(); [Async] void Go() => on = «Shared.Red»;", "PIIS035 'Signal.Red'")]
    [InlineData("[Async] void Go() => on = «DateTime.Now».Second > 3;", "PIIS036 The action 'Go' uses 'DateTime.Now'.")]
    [InlineData("[Async] void Go() => on = «Random.Shared.Next(2)» == 0;", "PIIS036 Give an action a parameter instead")]
    [InlineData("static readonly Random Dice = new(); [Async] void Go() => on = «Dice.Next()» == 0;", "PIIS036 'Random.Next'")]
    [InlineData("static readonly int Seed = «Environment.TickCount»; [Async] void Go() => on = Seed > 0;", "PIIS036 clock")]
    [InlineData("bool start = «Guid.NewGuid()» == default;", "PIIS036 The initial state uses 'Guid.NewGuid'.")]
    [InlineData("void Say() => «Console.WriteLine()»; [Async] void Go() => Say(); [Sync] void Tick() => Say();", "PIIS036 I/O")]
    [InlineData("[Async] void Go() => on = «Outside.IsLate»;", "PIIS036 'File.Exists' in 'Outside.Check<V>()'")]
    [InlineData("bool Can() => «on = true»; [Async(When = nameof(Can))] void Go() { }", "PIIS037 The guard 'Can' writes 'on'.")]
    [InlineData("bool Can(Signal s) => «s.Red = on»; [Async(When = nameof(Can))] void Go(Signal s) { }", "PIIS037 's.Red'")]
    [InlineData("bool Can => «Outside.Flip(ref on)»; [Async(When = nameof(Can))] void Go() { }", "PIIS037 'bit' in 'Outside.Flip(")]
    [InlineData("bool Can => «bool.TryParse(\"\", out on)»; [Async(When = nameof(Can))] void Go() { }", "PIIS037 'on'")]
    [InlineData("bool V { set => «(on, _) = (value, 1)»; } bool Can => V = on; [Sync(When = nameof(Can))] void Go() { }", "PIIS037 'on'")]
    [InlineData("class C(bool b) { public bool Flip() => «b ^= true»; } C c = new(true); bool Can => c.Flip(); "
        + "[Async(When = nameof(Can))] void Go() { }", "PIIS037 writes 'b'")]
    [InlineData("[Sync] void Tick(Signal s) => «s.Red = on = true»;", "PIIS038 The action 'Tick' writes 's.Red'.")]
    [InlineData("[Sync] void Tick(Signal s) { var alias = s; alias?«.Turn()»; }", "PIIS038 'Red' in 'Signal.Turn()'")]
    [InlineData("[Sync] void Tick(Signal s) { Set(s); void Set(Signal inner) => «inner.Red |= on»; }", "PIIS038 'inner.Red'")]
    public Task An_effect_is_found_where_the_template_causes_it(string members, string expected) => Check(Template(members), expected);

    [Theory]
    [InlineData("const int Max = 3; static readonly int[] Next = [1, 0]; [Async] void Go() => on = Next[on ? 1 : 0] < Max;")]
    [InlineData("static Dictionary<bool, bool> Map { get; } = new() { [false] = true }; [Async] void Go() => Map.TryGetValue(on, out on);")]
    [InlineData("static int count; bool Late => count++ > DateTime.Now.Second; public override string ToString() => $\"{on = Late}\";")]
    [InlineData("static int count; [Async] void Go() => on = nameof(count).Length > TimeSpan.Zero.Days;")]
    [InlineData("bool Can() { var t = new T { on = on }; t.Go(); return t.on; } [Async(When = nameof(Can))] void Go() => on = true;")]
    [InlineData("bool Can() { bool copy = on; return Outside.Flip(ref copy); } [Async(When = nameof(Can))] void Go() { }")]
    [InlineData("bool Try(bool set) { if (set) on = true; return on; } bool Can => Try(false); [Async(When = nameof(Can))] void Go() { }")]
    [InlineData("[Sync] void Tick(Signal s) { on = s.Red; new Signal().Turn(); } [Async] void Go(Signal s) => s.Turn();")]
    [InlineData("bool Odd(int n) => n > 0 && !Odd(n - 1); [Async] void Go() { var list = new List<int> { 1 }; list.Add(2); on = Odd(3); }")]
    [InlineData("bool Can() { var t = this; t = new T(); return t.on = true; } [Async(When = nameof(Can))] void Go() { }")]
    [InlineData("bool Can() { ref bool r = ref on; r = ref new T().on; return r = true; } [Async(When = nameof(Can))] void Go() { }")]
    [InlineData("[Sync] void Tick(Signal s) { s = new Signal { Red = s.Red }; s.Turn(); on = s.Red; }")]
    public Task Harmless_code_raises_no_alarm(string members) => Check(Template(members));

    [Fact]
    public Task A_proposition_is_checked_once_a_formula_names_it() => Check(
        """
        [Environment] partial class Clock { public bool Late => DateTime.Now.Hour > 17; }
        [Template, Spec("One", "forall i: «env.Late» || i.Seen"), Spec("Two", "forall i: AG i.Seen")]
        partial class T
        {
            bool seen;
            bool Seen => «seen = true»;
            [Async] void Go(Clock clock) { }
        }
        """,
        "PIIS036 The proposition 'Late' uses 'DateTime.Now' in 'Clock.Late'.",
        "PIIS037 The proposition 'Seen' writes 'seen'.");

    [Fact]
    public Task An_inherited_action_calls_the_override() => Check(
        """
        class Base { [Async] protected void Go() => Step(); protected virtual void Step() => Console.Beep(); }
        [Template] partial class T : Base { static bool done; protected override void Step() => «done» = true; }
        """,
        "PIIS035 'T.done'");

    [Fact]
    public Task A_struct_may_change_a_copy_of_itself() => Check(
        """
        [Template] partial record struct T(bool On)
        {
            bool Can() { var copy = this; copy.On = true; return copy == this with { On = false }; }
            bool Cannot() { «this = default»; return true; }
            [Async(When = nameof(Can))] void Go() { }
            [Async(When = nameof(Cannot))] void Stop() { }
        }
        """,
        "PIIS037 The guard 'Cannot' writes 'this'.");

    static string Template(string members) => $$"""
        [Template] partial class T { bool on; {{members}} }
        [Environment] partial class Signal { public bool Red; public void Turn() => Red = !Red; }
        static class Outside
        {
            public static bool IsLate => Check<int>();
            public static bool Flip(ref bool bit) => bit = !bit;
            static bool Check<V>() => System.IO.File.Exists("late");
        }
        """;
}
