using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Running;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>
/// One proposition of a component's first block: from a generated label, from the step program, or from running it in the reached states.
/// </summary>
internal sealed class LocalProposition
{
    readonly BddManager bdd;
    readonly ActiveModel model;
    readonly GroupLayout groupLayout;
    readonly VariableBlock block;
    readonly int proposition;
    Diagram pending;

    public LocalProposition(ActiveModel model, GroupLayout groupLayout, int component, int proposition)
    {
        bdd = groupLayout.Order.Bdd;
        this.model = model;
        this.groupLayout = groupLayout;
        this.proposition = proposition;
        block = groupLayout.Order.Of(component, 0);
        Value = Word.Of(bdd, 0);
        Faulty = bdd.False;
        pending = bdd.True;
        if (model.Behaviour.Tables?[component] is { } table && table.Label(proposition) is { } values)
        {
            var labels = new List<Label>(values.Length);
            for (int state = 0; state < values.Length; state++)
                labels.Add(new Label(state, values[state], Faults: false));
            Value = ValueOf(table.States, labels).Map(bdd.Pin);
            pending = bdd.False;
        }
        else if (model.Behaviour.ProcedureOf(component, proposition) is { } procedure)
        {
            model.Job.TryWithin(Work.Second, () => Evaluate(procedure));
        }
    }

    public Word Value { get; private set; }

    /// <summary>Where it faults, or could not be run.</summary>
    public Diagram Faulty { get; private set; }

    /// <summary>It is not known yet for some states.</summary>
    public bool IsOnDemand => !pending.IsEmpty;

    /// <summary>Runs it wherever that is needed. No other states will be asked about.</summary>
    public void Complete(Diagram reachable)
    {
        if (!IsOnDemand)
            return;
        var table = model.OnDemand.Tables[block.Component];
        var labels = table.Labels[proposition];
        var demand = groupLayout.Order.Project(reachable & pending, block) - StatesOf(table.States, labels, _ => true);
        foreach (var situation in LocalRoutines.Situations(model, groupLayout.Order, demand, block, environment: null))
            model.OnDemand.Read(block.Component, proposition, situation.State, groupLayout.Order.Family.IsOneSystem);
        model.OnDemand.CheckRepeatable();

        var unanswered = pending - StatesOf(table.States, labels, label => !label.Faults);
        Faulty = bdd.Pin(Faulty | unanswered);
        Value = Word.Choose(pending, ValueOf(table.States, labels), Value).Map(bdd.Pin);
        pending = bdd.False;
    }

    void Evaluate(int procedure)
    {
        var step = new SymbolicStep(model.Behaviour, groupLayout);
        var value = step.Read(block.Index, procedure, keys: []);
        var valid = groupLayout.ValidStatesOf(block);
        var faulty = step.Faulty & valid;
        var unknown = step.Execution.Unfinished & valid;
        Value = value.Map(bdd.Pin);
        Faulty = bdd.Pin(faulty);
        pending = bdd.Pin(unknown);
    }

    Word ValueOf(LocalStates states, List<Label> labels)
    {
        long magnitudes = 0;
        foreach (var label in labels)
            magnitudes |= label.Value < 0 ? ~label.Value.Value : label.Value.GetValueOrDefault();
        var bits = new Diagram[65 - (int)long.LeadingZeroCount(magnitudes)];
        for (int bit = 0; bit < bits.Length; bit++)
            bits[bit] = StatesOf(states, labels, label => ((label.Value.GetValueOrDefault() >> bit) & 1) != 0);
        return new Word(bits, StatesOf(states, labels, label => label.Value is null));
    }

    Diagram StatesOf(LocalStates states, List<Label> labels, Predicate<Label> isIncluded)
    {
        var rows = new RowSet(groupLayout.Order).With(block);
        foreach (var label in labels)
        {
            if (isIncluded(label))
                rows.Add(choices: 0, states[label.State]);
        }

        return rows.ToDiagram();
    }
}
