using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Symbolic;

/// <summary>The function that gives the next value of the bit at a level.</summary>
internal sealed record Assignment(int Level, Diagram Value);

/// <summary>
/// One step from all states at once, turn by turn. It decides what is a refusal and what is a fault as <see cref="Language.Tables.Call"/>
/// does on values. Its diagrams mention states, choices and oracles.
/// </summary>
internal sealed class SymbolicStep
{
    readonly BddManager bdd;
    readonly Behaviour behaviour;
    readonly Lineup lineup;
    Diagram refused;
    Diagram faulted;

    public SymbolicStep(Behaviour behaviour, Lineup lineup)
    {
        this.behaviour = behaviour;
        this.lineup = lineup;
        bdd = lineup.Order.Bdd;
        Evaluator = new SymbolicEvaluator(behaviour.Program!, lineup);
        refused = faulted = bdd.False;
    }

    public SymbolicEvaluator Evaluator { get; }

    /// <summary>Where somebody refuses the step, which then cannot fault either.</summary>
    public Diagram Refused => refused - Unknown;

    public Diagram Faulty => faulted - refused - Unknown;

    public Diagram Moves => !(refused | faulted | Unknown);

    Diagram Unknown => Evaluator.Unfinished | Evaluator.Escapes;

    SymbolicState State => Evaluator.State;

    /// <summary>Sets the fields of a member whose initial method is yet to run.</summary>
    public void Preset(int member, long?[] values)
    {
        for (int field = 0; field < values.Length; field++)
            State[lineup.SlotOf(member, field)] = Word.Of(bdd, values[field]);
    }

    /// <summary>Runs a routine on the state that the turns before it have left, and returns where it refuses.</summary>
    /// <param name="isLast">No turn follows, which would need the old state wherever this one does not move.</param>
    public Diagram Take(int agent, int routine, Word[] arguments, bool isLast)
    {
        int component = lineup.Seats[agent].Component;
        var declaration = behaviour.Shape.Component(component).Routines[routine];
        var entry = behaviour.EntryOf(component, routine)
            ?? throw new InvalidOperationException($"{declaration.Name} has no step program.");
        var start = State.Fork(bdd.True);
        State.Path = bdd.True;
        Evaluator.Redirects = Evaluator.RedirectsEnvironment = bdd.False;
        var refuses = bdd.False;
        if (entry.Guard is { } guard)
        {
            var allows = Evaluator.Call(guard, agent, arguments).Truth;
            Fault(Changes(start));
            refuses = Evaluator.Leave(!allows);
        }

        var accepts = Evaluator.Attempt(entry.Body, agent, arguments, out var declined).Truth;
        if (declaration.Kind != RoutineKind.Initial && !(State.Path - accepts).IsEmpty)
            Fault(Changes(start) - accepts);
        refuses |= declined | Evaluator.Leave(!accepts);
        if (declaration is { Kind: RoutineKind.Sync, UsesEnvironment: true })
            Fault(Changes(start, onlyOf: lineup.Order.Population.Environment));
        CheckRanges(declaration.Kind == RoutineKind.Initial ? new WordStore(lineup.SlotCount) : start.Fields);

        faulted |= Evaluator.Throws;
        refused |= refuses;
        if (!isLast)
            Evaluator.State = State.Merge(start.Fork(!State.Path), !State.Path);
        return refuses;
    }

    /// <summary>Adds the refusals of agents who are not present.</summary>
    /// <param name="refusals">Where each of those present has refused.</param>
    public void LetAbsenteesRefuse(List<Case> refusals)
    {
        State.Path = bdd.True;
        refused |= Evaluator.Somebody(refusals, mayBeAbsent: true);
    }

    /// <summary>After the last turn, makes the initiator the last writer wherever the watched field has changed.</summary>
    public void NoteWriter(int initiator)
    {
        if (lineup.Order.Family.WatchedField is not { } watched || initiator == lineup.Order.Population.Environment)
            return;
        var hasChanged = Word.Compare(Relation.NotEqual, State[lineup.SlotOf(0, watched)], lineup.Read(0, watched));
        int slot = lineup.SlotOf(0, lineup.Seats[0].Layout.LastWriter!.Value);
        State[slot] = Word.Choose(hasChanged, Word.Of(bdd, initiator), State[slot]);
    }

    /// <summary>Evaluates a proposition, which faults if it throws or writes.</summary>
    public Word Read(int agent, int procedure)
    {
        var start = State.Fork(bdd.True);
        var value = Evaluator.Call(procedure, agent, []);
        Fault(Changes(start));
        faulted |= Evaluator.Throws;
        return value;
    }

    /// <summary>The bits of the members' fields that have been written, from the top down. They hold where the step moves.</summary>
    public List<Assignment> Assignments()
    {
        var assignments = new List<Assignment>();
        foreach (int slot in State.Fields.Differences(new WordStore(lineup.SlotCount)))
        {
            var (agent, field) = lineup.AtSlot(slot);
            if (agent >= lineup.MemberCount)
                break;
            var seat = lineup.Seats[agent];
            var layout = seat.Layout.Fields[field];
            var code = lineup.Encode(layout, State[slot]).Bits;
            for (int bit = 0; bit < code.Length; bit++)
                assignments.Add(new Assignment(seat.LevelAt(layout.Offsets[bit]), code[bit]));
        }

        assignments.Sort((left, right) => left.Level - right.Level);
        return assignments;
    }

    void Fault(Diagram condition) => faulted |= Evaluator.Leave(condition);

    /// <summary>Where some field differs from what it was.</summary>
    Diagram Changes(SymbolicState start, int? onlyOf = null)
    {
        ClearAbsentFields(start.Fields);
        var changes = onlyOf is null ? Evaluator.Redirects : Evaluator.RedirectsEnvironment;
        foreach (int slot in State.Fields.Differences(start.Fields))
        {
            if (onlyOf is not null && lineup.AtSlot(slot).Agent != onlyOf)
                continue;
            changes |= State.Path & Word.Compare(Relation.NotEqual, State[slot], start[slot]);
        }

        return changes;
    }

    void CheckRanges(WordStore start)
    {
        ClearAbsentFields(start);
        foreach (int slot in State.Fields.Differences(start))
        {
            if (LayoutOf(slot) is { Targets: null } layout)
                Fault(!Codes.Encode(layout.Domain, State[slot]).IsInRange);
        }
    }

    /// <summary>Gives each field that does not exist its first value, so that a state has one code.</summary>
    void ClearAbsentFields(WordStore start)
    {
        int latest = -1;
        foreach (int slot in State.Fields.Differences(start))
        {
            int agent = lineup.AtSlot(slot).Agent;
            if (agent != latest)
                ClearAbsentFields(latest = agent, start);
        }
    }

    void ClearAbsentFields(int agent, WordStore start)
    {
        var fields = behaviour.Shape.Component(lineup.Seats[agent].Component).Fields;
        for (int field = 0; field < fields.Count; field++)
        {
            if (fields[field].Presence is null || !IsAffected(field))
                continue;
            int slot = lineup.SlotOf(agent, field);
            State[slot] = Word.Choose(Exists(field), State[slot], Word.Of(bdd, fields[field].Domain.Decode(0)));
        }

        bool IsAffected(int field) =>
            State.Fields[lineup.SlotOf(agent, field)] != start[lineup.SlotOf(agent, field)]
            || (fields[field].Presence is { } presence && IsAffected(presence.Field));

        Diagram Exists(int field)
        {
            if (fields[field].Presence is not { } presence)
                return bdd.True;
            var exists = bdd.False;
            foreach (long value in presence.Values)
                exists |= State[lineup.SlotOf(agent, presence.Field)].Is(value);
            return exists & Exists(presence.Field);
        }
    }

    FieldLayout LayoutOf(int slot)
    {
        var (agent, field) = lineup.AtSlot(slot);
        return lineup.Seats[agent].Layout.Fields[field];
    }
}
