using static PiisDsl.Tests.Generator.GeneratedCodeChecks;

namespace PiisDsl.Tests.Generator;

/// <summary>No state and no action is dropped, however it is declared. Each case pins the number of states of one agent.</summary>
public class MemberTests
{
    const string Lamp = $"{Template} partial class Lamp";
    const string Go = "bool On; [Async] void Go() => On = true;";

    [Theory]
    [InlineData(4, "bool? vote; [Async] void Cast(bool? v) { vote = v; On = true; } bool On;")]
    [InlineData(257, "sbyte n; [Async] void Set(sbyte v) { n = v; On = true; } bool On;")]
    [InlineData(4, "enum E : long { A = long.MinValue, B = 7 } E? e; [Async] void Set(E? v) { e = v; On = true; } bool On;")]
    [InlineData(2, """
        enum E : ulong { A, B = ulong.MaxValue } E e; bool On => e == E.B;
        [Async(When = nameof(Off))] void Set(E v) => e = v; bool Off => !On;
        """)]
    [InlineData(4, "[Flags] enum E { A = 1, B = 64 } E e; bool On => e != 0; [Async] void Add(E v) => e |= v;")]
    [InlineData(3, """
        [Between(0, 1)] ulong? a; [Between(-1, 0)] nint b; bool On => b < 0;
        [Async] void Go([Between(0, 1)] nuint v) { a = v; b = -1; }
        """)]
    [InlineData(2, "[Between(long.MinValue, long.MaxValue)] long n; bool On => n < 0; [Async] void Go() => n = long.MinValue;")]
    [InlineData(2, "[field: Between(0, 1)] int N { get; set; } volatile bool On; [Async] void Go() { N = 1; On = true; }")]
    [InlineData(2, """
        readonly bool a = true; bool B { get; } = true; bool C { get; init; } = true; bool On;
        [Async] void Go() => On = a && B && C;
        """)]
    [InlineData(2, "public required bool Armed { get; init; } = true; bool On; [Async(When = nameof(Armed))] void Go() => On = true;")]
    [InlineData(3, """
        [Between(0, 2)] int N { get => field * 10; set => field = Math.Min(value / 10, 2); } bool On => N == 20;
        [Async] void Go() => N += 10;
        """)]
    [InlineData(2, """
        private partial bool On { get; set; } private partial bool On { get => field; set => field = value; }
        [Async] void Go() => On = true;
        """)]
    [InlineData(2, "[Between(1, 2)] int n; Lamp(int start = 1) => n = start; bool On => n == 2; [Async] void Go() => n = 2;")]
    [InlineData(2, "bool On; [Async, System.Diagnostics.Conditional(\"NEVER\")] void Go() => On = true;")]
    [InlineData(2, "[Obsolete(\"\", true)] Lamp() { } bool On; [Async, Obsolete(\"\", true)] void Go() => On = true;")]
    [InlineData(2, """
        bool On; static bool Odd(int n) => n % 2 == 1;
        [Async(When = nameof(Odd))] void Go([Between(0, 3)] int n) => On = n % 2 == 1;
        """)]
    [InlineData(2, "bool On; const bool Always = true; [Async(When = nameof(Always))] void Go() => On = true; void Go(int other) { }")]
    [InlineData(2, "bool On; [Async] void Go() => On = System.Linq.Enumerable.Any(new[] { 1 });")]
    public void State_and_actions_may_be_declared_in_any_way(int states, string members) =>
        Assert.Equal(states, Works($"{Lamp} {{ {members} }}").ModelOf("Lamp").CountStates(1));

    [Theory]
    [InlineData(3, $$"""
        {{Template}} partial record Lamp([Between(0, 2)] int N = 0) { [Between(0, 2)] int m; bool On => m > N;
        [Async] void Go() => m = Math.Min(m + 1, 2); }
        """)]
    [InlineData(2, $$"""
        {{Template}} readonly partial struct Lamp { readonly bool On; Lamp(bool on) => On = on;
        [Async] void Go() => System.Runtime.CompilerServices.Unsafe.AsRef(in this) = new(true); }
        """)]
    [InlineData(2, $$"""
        {{Template}} partial struct Lamp { public required bool On { get; init; }
        [Async] void Go() => this = this with { On = true }; }
        """)]
    [InlineData(2, $$"""
        {{Template}} partial class Lamp(bool armed = true) { readonly bool armed = armed; bool On;
        [Async] void Go() => On = armed; }
        """)]
    [InlineData(2, $$"""
        interface I { bool X { get; set; } }
        {{Lamp}} : I { bool I.X { get; set; } bool On => ((I)this).X; [Async] void Go() => ((I)this).X = true; }
        """)]
    [InlineData(2, $$"""
        abstract class Base { bool On { get; set; } bool Off => !On; [Async(When = nameof(Off))] void Go() => On = true; }
        {{Lamp}} : Base;
        """)]
    [InlineData(4, $$"""
        class Base { public bool On; [Async] public void Flip() => On = !On; }
        {{Lamp}} : Base { new bool On; [Async] void Go() => On = true; new void Flip() { } }
        """)]
    [InlineData(3, $$"""
        abstract class Base { [Async] protected abstract void Go([Between(1, 2)] int by); }
        {{Lamp}} : Base { [Between(0, 2)] int n; bool On => n > 0; protected override void Go(int by) => n = by; }
        """)]
    [InlineData(2, $$"""
        class Base { protected bool On; protected virtual bool Can => false; [Async(When = nameof(Can))] void Go() => On = true; }
        {{Lamp}} : Base { protected override bool Can => true; }
        """)]
    [InlineData(4, $$"""
        class Base { public virtual bool On { get; set; } }
        {{Lamp}} : Base { public override bool On { get; set; } [Async] void Go() => On = true;
        [Async] void Flip() => base.On = !base.On; }
        """)]
    [InlineData(2, $$"""
        class Base { protected bool On; [Async] protected void Go(bool on) => On |= on; }
        {{Lamp}} : Base { void Go(object on) { } }
        """)]
    [InlineData(2, $$"""
        class Base<T> { protected T On { get; set; } = default!; [Async] protected void Go(T on) {
        if (Equals(on, true)) On = on; } } {{Lamp}} : Base<bool>;
        """)]
    [InlineData(4, $$"""
        {{Template}} partial class Base { {{Go}} }
        {{Lamp}} : Base { bool other; [Async] void Flip() => other = !other; }
        """)]
    public void Inherited_and_compiler_made_members_count(int states, string source) =>
        Assert.Equal(states, Works(source).ModelOf("Lamp").CountStates(1));

    [Fact]
    public void Members_that_no_formula_names_do_no_harm()
    {
        var model = Works($$"""
            using System.Diagnostics.CodeAnalysis;
            class Base { enum Secret { A } Secret Hidden => Secret.A; protected bool Half { private get => true; set { } } }
            {{Lamp}} : Base
            {
                {{Go}}
                [Obsolete] bool Old => true;
                [Obsolete("", true)] bool Gone => true;
                [Obsolete(DiagnosticId = "OLD1")] int Older() => 1;
                [Experimental("NEW1")] bool New => true;
                bool Throws => throw new InvalidOperationException();
                bool WriteOnly { set { } }
                bool Twice() => true;
                bool Twice(int n = 0) => false;
                bool Generic<T>() => true;
                bool Writes() => On = false;
                ref bool ByReference => ref On;
                ulong Huge => ulong.MaxValue;
                DayOfWeek Day => DayOfWeek.Monday;
                string Text => "";
                Span<int> Cells => default;
                bool this[int index] => true;
                event Action Changed { add { } remove { } }
                static int count;
                enum Nothing { }
                Nothing None => default;
                public override int GetHashCode() => count;
                public static bool operator !(Lamp lamp) => true;
            }
            """).ModelOf("Lamp");
        var readable = model.Spec("forall i: AG (i.Gone && i.Half && i.Twice && i.Huge > 0 && i.Day == Monday && i.ByReference == i.On)");
        Assert.Equal(Outcome.Holds, readable.Verify().Outcome);
    }

    [Fact]
    public void Generated_members_leave_a_record_alone_and_run_no_user_code_until_it_is_verified()
    {
        var run = new GeneratorRun($$"""
            {{Template}} partial record Plain {{Body}}
            {{Lamp}} { {{Go}} Lamp() => throw new InvalidOperationException("too early"); }
            """);
        var record = run.Assembly.GetType("Plain")!;
        Assert.Equal(Activator.CreateInstance(record), Activator.CreateInstance(record));
        Assert.Equal("Plain { On = False }", Activator.CreateInstance(record)!.ToString());

        var spec = run.ModelOf("Lamp").Specs[0];
        Assert.Contains("too early", Assert.Throws<ModelException>(() => spec.Verify()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_spec_keeps_its_options()
    {
        var run = new GeneratorRun("""
            [Template, Spec(formula: "forall i: AF i.On", name: "Lit", Fair = true, Expect = Outcome.Inconclusive, MaxLocalStates = 1)]
            partial class Lamp { bool On; [Async] void Go() => On = $"{On}".Length > 0; }
            """);
        var spec = run.ModelOf("Lamp").Specs.Single();
        Assert.Equal(("Lit", true, Outcome.Inconclusive, Outcome.Inconclusive), (spec.Name, spec.Fair, spec.Expect, spec.Verify().Outcome));
    }
}
