using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;

namespace PiisDsl.Symbolic;

/// <summary>
/// Carries out a <see cref="JointAction"/> and its <see cref="TurnProgram"/>s from all states at once. Its diagrams mention states, choices
/// and oracles.
/// </summary>
internal sealed class SymbolicStep
{
    readonly BddManager bdd;
    readonly Behaviour behaviour;
    readonly GroupLayout groupLayout;
    readonly SymbolicEvaluator evaluator;
    Diagram refused;

    public SymbolicStep(Behaviour behaviour, GroupLayout groupLayout)
    {
        this.behaviour = behaviour;
        this.groupLayout = groupLayout;
        bdd = groupLayout.Order.Bdd;
        Execution = new SymbolicExecution(groupLayout, behaviour.Program!.Registers);
        Agents = new AgentResolver(Execution, groupLayout);
        Memory = new SymbolicMemory(Execution, Agents, groupLayout, behaviour.Program.Registers);
        evaluator = new SymbolicEvaluator(behaviour.Program, groupLayout, Execution, Agents, Memory);
        refused = bdd.False;
    }

    public SymbolicExecution Execution { get; }

    public AgentResolver Agents { get; }

    public SymbolicMemory Memory { get; }

    /// <summary>Where somebody refuses the step, which then cannot fault either.</summary>
    public Diagram Refused => refused - Unknown;

    public Diagram Faulty => Execution.Faults - refused - Unknown;

    public Diagram Moves => !(refused | Execution.Faults | Unknown);

    Diagram Unknown => Execution.Unfinished | Execution.Escapes | Execution.RuledOut;

    SymbolicState State => Execution.State;

    /// <summary>Sets the fields of a member whose initial method is yet to run.</summary>
    public void Preset(int member, long?[] values)
    {
        var fields = groupLayout.FieldsOf(member);
        int next = 0;
        for (int field = 0; field < fields.Layouts.Length; field++)
        {
            // A new member has no entry about any other, and so none about an outsider.
            if (fields.DeclarationOf(field) is not null)
                State[groupLayout.SlotOf(member, field)] = Word.Of(bdd, field < fields.ViewCount ? values[next++] : FirstValue(field));
        }

        long? FirstValue(int field) => fields.Layouts[field].Domain.Decode(0);
    }

    /// <summary>Takes all turns of a step.</summary>
    public void Take(JointAction action, Participants participants)
    {
        // A routine ignores the arguments beyond those that it takes.
        var choices = groupLayout.Order.Choices.Arguments(action.Parameters);
        Word[] arguments = [.. choices, .. participants.Agents.Select(agent => Word.Of(bdd, agent))];
        var refusalsOfOthers = new List<Answer>();
        foreach (var role in action.Turns)
        {
            bool isLast = role.Kind != RoleKind.Other && role == action.Turns[^1];
            var players = participants.Playing(role, groupLayout);

            // From the bottom up, so that each agent's diagrams are added on top of the rest.
            players.Reverse();
            foreach (int agent in players)
            {
                var refuses = TakeTurn(agent, role.Routines[groupLayout.ComponentOf(agent)], arguments, isLast);
                if (role.Kind == RoleKind.Other)
                    refusalsOfOthers.Add(new Answer([agent], refuses));
            }
        }

        // Agents outside the view have their turns too, of which only a refusal shows.
        if (action.Turns.Exists(role => role.Kind == RoleKind.Other && Array.Exists(role.Components, groupLayout.IsOpen)))
        {
            State.Path = bdd.True;
            refused |= Agents.Somebody(refusalsOfOthers, absentees: 1);
        }

        if (participants.Initiator is { } initiator)
            NoteWriter(initiator);
    }

    /// <summary>Runs a routine on the state that the turns before it have left, and returns where it refuses.</summary>
    /// <param name="isLast">No turn follows, which would need the old state wherever this one does not move.</param>
    public Diagram TakeTurn(int agent, int routine, Word[] arguments, bool isLast)
    {
        int component = groupLayout.ComponentOf(agent);
        var declaration = behaviour.Shape.Component(component).Routines[routine];
        var entry = behaviour.EntryOf(component, routine)
            ?? throw new InvalidOperationException($"{declaration.Name} has no step program.");
        State.Path = bdd.True;
        evaluator.IsCallerUnnamed = declaration.Kind is not (RoutineKind.Async or RoutineKind.OnPartner);
        Run(TurnProgram.Of(declaration), entry, agent, arguments, out var refuses);
        refused |= refuses;
        if (!isLast)
            Execution.State = State.Merge(Memory.Start.Fork(!State.Path), !State.Path);
        return refuses;
    }

    /// <summary>Evaluates a proposition.</summary>
    public Word Read(int agent, int procedure, Word[] keys)
    {
        evaluator.IsCallerUnnamed = true;
        return Run(TurnProgram.OfProposition, new RoutineEntry(null, procedure), agent, keys, out _);
    }

    Word Run(TurnOperation[] program, RoutineEntry entry, int agent, Word[] arguments, out Diagram refuses)
    {
        Memory.BeginTurn();
        var value = Word.Of(bdd, 1);
        refuses = bdd.False;
        foreach (var operation in program)
        {
            switch (operation)
            {
                case CallCode { Callee: Callee.Body }:
                    value = evaluator.Attempt(entry.Body, agent, arguments, out var declined);
                    refuses |= declined;
                    break;
                case CallCode call when entry.ProcedureOf(call.Callee) is { } procedure:
                    value = evaluator.Call(procedure, agent, arguments);
                    break;
                case ForbidChange ban when !ban.OnlyIfFalse || State.Path.Intersects(!value.Truth):
                    var changes = Memory.Changes(onlyOf: ban.OnlyOfEnvironment ? groupLayout.Order.Population.Environment : null);
                    Execution.FaultWhere(ban.OnlyIfFalse ? changes - value.Truth : changes);
                    break;
                case RefuseIfFalse:
                    refuses |= Execution.Leave(!value.Truth);
                    break;
                case Commit commit:
                    Memory.CheckRanges(withPresets: commit.IsOfNewMember);
                    break;
                case not (CallCode or ForbidChange or RefuseIfFalse):
                    throw new ArgumentOutOfRangeException(nameof(program));
            }
        }

        return value;
    }

    /// <summary>Makes the initiator the last writer wherever <see cref="Family.WatchedField"/> has changed.</summary>
    void NoteWriter(int initiator)
    {
        if (groupLayout.Order.Family.WatchedField is not { } watched || initiator == groupLayout.Order.Population.Environment)
            return;
        var hasChanged = Word.Compare(Relation.NotEqual, State[groupLayout.SlotOf(0, watched)], groupLayout.Read(0, watched));
        int slot = groupLayout.SlotOf(0, groupLayout.Blocks[0].Layout.LastWriter!.Value);
        State[slot] = Word.Choose(hasChanged, Word.Of(bdd, initiator), State[slot]);
    }
}
