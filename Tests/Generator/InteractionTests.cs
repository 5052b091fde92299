using static PiisDsl.Tests.Generator.GeneratedCodeChecks;

namespace PiisDsl.Tests.Generator;

/// <summary>Environments, handlers and compositions reach the checker as they were written.</summary>
public class InteractionTests
{
    const string Exclusive = """[Template, Spec("Exclusive", "forall i, j: AG !(i.On && j.On)")]""";

    [Theory]
    [InlineData("class", "Gate gate", "Gate? gate")]
    [InlineData("struct", "ref Gate gate", "in Gate gate")]
    [InlineData("record struct", "ref Gate gate", "Gate gate")]
    public void An_action_may_take_the_environment_in_any_position(string kind, string written, string read)
    {
        var run = Works($$"""
            [Environment] partial {{kind}} Gate { public bool Shut { get; set; } }
            {{Exclusive}} partial class Lamp
            {
                bool On;
                bool IsOpen(bool shut, {{read}}) => shut && gate is { Shut: false };
                [Async(When = nameof(IsOpen))] void Go(bool shut, {{written}}) => On = gate.Shut = shut;
            }
            """);
        Assert.Equal(4, run.ModelOf("Lamp").CountStates(3));
    }

    [Theory]
    [InlineData("nameof(Go)")]
    [InlineData("nameof(Lamp.Go)")]
    [InlineData("\"Go\"")]
    [InlineData("\"N.Lamp.Go\"")]
    public void A_handler_may_name_its_action_in_any_way(string action)
    {
        var run = Works($$"""
            namespace N;
            {{Exclusive}} partial class Lamp { bool On; [Async] void Go() => On = true; [OnOthers({{action}})] void Dim() => On = false; }
            """);
        Assert.Equal(4, run.ModelOf("N.Lamp").CountStates(3));
    }

    [Theory]
    [InlineData("nameof(Clock.Tick)")]
    [InlineData("\"Clock.Tick\"")]
    public void A_handler_brings_in_the_environment_whose_action_it_names(string action)
    {
        var run = Works(
            "[Environment] partial class Clock { [Async] public void Tick(bool on) { } }",
            $"{Template} partial class Lamp {{ bool On; [OnOthers({action})] void Follow(bool on) => On |= on; }}");
        Assert.Equal(2, run.ModelOf("Lamp").CountStates(3));
    }

    [Fact]
    public void A_derived_environment_stands_in_for_its_base() => Works("""
        [Environment] partial class Gate { public bool Shut; public virtual void Pass() => Shut = true; }
        [Environment] partial class StuckGate : Gate { public override void Pass() { } }
        [Template, Spec("Alone", "forall i, j: AG !(i.inside && j.inside)")]
        partial class Train
        {
            bool inside;
            [Async] void Enter(Gate gate) { inside |= !gate.Shut; gate.Pass(); }
        }
        [Composition(typeof(Train), typeof(StuckGate)), Spec("Alone", "forall i, j: AG !(i.inside && j.inside)", Expect = Outcome.Fails)]
        partial class Line;
        """);

    [Fact]
    public void A_derived_template_answers_its_own_copy_of_an_inherited_action()
    {
        var run = Works($$"""
            {{Exclusive}} partial class Lamp
            {
                bool On;
                [Async] void Go() => On = true;
                [OnOthers(nameof(Lamp.Go))] protected virtual void Dim() => On = false;
            }
            [Template] partial class Same : Lamp;
            [Template] partial class Stuck : Lamp { protected override void Dim() { } }
            """);
        Assert.Equal(4, run.ModelOf("Same").CountStates(3));
        Assert.Equal(8, run.ModelOf("Stuck").CountStates(3));
    }

    [Theory]
    [InlineData("[Template] partial", "nameof(Switch.Press)")]
    [InlineData("[Template] partial", "\"Switch.Press\"")]
    [InlineData("abstract", "nameof(Switch.Press)")]
    [InlineData("abstract", "\"Switch.Press\"")]
    public void A_handler_answers_the_template_that_derives_from_the_type_it_names(string modifiers, string action)
    {
        var run = Works($$"""
            {{modifiers}} class Switch { [Async] public void Press() { } }
            [Template] partial class Dimmer : Switch;
            [Template] partial class Toggle : Switch;
            [Template] partial class Lamp { bool On; [OnOthers({{action}})] void Light() => On = true; }
            [Composition(typeof(Dimmer), typeof(Lamp)), Spec("Dark", "forall Lamp l: AG !l.On", Expect = Outcome.Fails)] partial class Den;
            [Composition(typeof(Lamp), typeof(Toggle)), Spec("Dark", "forall Lamp l: AG !l.On", Expect = Outcome.Fails)] partial class Hall;
            """);
        Assert.Equal(1, run.ModelOf("Lamp").CountStates(2));
    }

    [Fact]
    public void A_template_that_names_its_base_answers_that_where_both_are_present()
    {
        var run = Works("""
            [Template] partial class Switch { bool Down; [Async] public void Press() => Down = true; }
            [Template] partial class Lamp : Switch { bool On; [OnOthers(nameof(Switch.Press))] void Light() => On = true; }
            [Composition(typeof(Switch), typeof(Lamp)), Spec("Wired", "forall Switch s, Lamp l: AG (s.Down -> l.On)")] partial class Room;
            """);
        Assert.Equal(4, run.ModelOf("Lamp").CountStates(2));
    }

    [Fact]
    public void Templates_with_one_base_answer_each_other_when_it_names_both() => Works("""
        abstract class Node
        {
            bool On;
            [Async] void Claim() => On = true;
            [OnOthers("Primary.Claim"), OnOthers("Backup.Claim")] void StepDown() => On = false;
        }
        [Template] partial class Primary : Node;
        [Template] partial class Backup : Node;
        [Composition(typeof(Primary), typeof(Backup))]
        [Spec("One", "forall Primary p, Backup b, c: AG !(b.On && (p.On || c.On))")]
        [Spec("Dark", "forall Backup b: AG !b.On", Expect = Outcome.Fails)]
        partial class Cluster;
        """);

    [Fact]
    public void A_handler_answers_the_environment_that_derives_from_the_class_it_names() => Works($$"""
        abstract class Timer { [Async] public void Tick() { } }
        [Environment] partial class Clock : Timer;
        {{Template}} partial class Lamp { bool On; [Async] void Look(Clock c) { } [OnOthers(nameof(Timer.Tick))] void Go() => On = true; }
        """);

    [Theory]
    [InlineData("int", "nameof(Set)")]
    [InlineData("byte", "nameof(Set)")]
    [InlineData("long?", "\"Dial.Turn\"")]
    public void A_handler_takes_the_ranges_of_its_action(string type, string action)
    {
        var run = Works($$"""
            [Environment] partial class Dial { [Async] void Turn([Between(1, 2)] {{type}} to) { } }
            {{Template}} partial class Lamp
            {
                [Between(0, 2)] int level;
                bool On => level > 0;
                [Async] void Set(Dial dial, [Between(1, 2)] {{type}} to) { }
                [OnOthers({{action}})] void Follow({{type}} to) => level = (int?)to ?? 1;
            }
            """);
        Assert.Equal(action == "nameof(Set)" ? 3 * 3 : 3, run.ModelOf("Lamp").CountStates(2));
    }

    [Theory]
    [InlineData("nameof(Switch.Press)")]
    [InlineData("\"Press\"")]
    public void A_handler_of_another_template_is_idle_alone_and_runs_in_the_composition(string action)
    {
        var run = Works($$"""
            [Environment] partial class Mains { bool surge; [Async] void Surge() => surge = true; }
            [Template] partial class Switch { bool Down; [Async] public void Press() => Down = true; }
            [Template] partial class Lamp { bool On; [OnPartner({{action}})] void Light() => On = true; }
            [Composition(typeof(Switch), typeof(Mains), typeof(Lamp))]
            [Spec("Wired", "forall Lamp l: AG !l.On", Expect = Outcome.Fails), Spec("Calm", "AG !env.surge", Expect = Outcome.Fails)]
            static partial class Room;
            """);
        Assert.Equal(1, run.ModelOf("Lamp").CountStates(2));
        Assert.Equal(2 * 4, run.ModelOf("Room").CountStates([1, 2]));
    }
}
