using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Properties;

/// <summary>
/// Makes one small model. Uniformly random tables reach every combination of states with two agents, so half of the models are sparse
/// and move mostly forward, as protocols do: in them size matters, and knowledge and liveness often hold.
/// </summary>
internal sealed class RandomModels(Dice dice, Family family)
{
    readonly bool isProtocol = dice.Percent(50);
    readonly int environmentStates = family.HasFlag(Family.Environment) ? dice.Between(2, 4) : 0;
    readonly int[] syncChoices = [.. Enumerable.Range(0, dice.Below(family.HasFlag(Family.Handlers) ? 2 : 3)).Select(_ => Choices(dice))];

    public TableModel Next()
    {
        string[] names = !family.HasFlag(Family.Composition) ? ["Ant"] : dice.Percent(85) ? ["Ant", "Bee"] : ["Ant", "Bee", "Cat"];
        var model = new TableModel(
            "Random",
            [.. names.Select(name => family.HasFlag(Family.Refusers)
                ? Refuser(name, dice.Between(4, names.Length == 1 ? 6 : 4))
                : Component(name, dice.Between(2, names.Length == 1 ? 5 : 4), isTemplate: true))],
            environmentStates > 0 ? Component("World", environmentStates, isTemplate: false) : null);
        return family.HasFlag(Family.Handlers)
            ? model with { Templates = [.. model.Templates.Select(template => WithHandlers(template, model))] }
            : model;
    }

    static int Choices(Dice dice) => dice.Percent(20) ? 2 : 0;

    TableComponent Component(string name, int states, bool isTemplate)
    {
        var routines = new List<TableRoutine>();
        for (int index = isTemplate ? dice.Between(1, 3) : dice.Below(3); index > 0; index--)
        {
            var action = new TableRoutine($"Step{index}", Role.Async, [])
            {
                Choices = Choices(dice),
                Optional = dice.Percent(20),
                UsesEnvironment = isTemplate && environmentStates > 0 && dice.Percent(65),
            };
            bool isStrong = family.HasFlag(Family.Strong) && !action.Optional && dice.Percent(60);
            routines.Add(WithMoves(action with { Strong = isStrong }, states, enabled: isProtocol ? 40 : 55));
        }

        for (int index = 0; index < syncChoices.Length; index++)
        {
            var action = new TableRoutine($"Tick{index}", Role.Sync, [])
            {
                Choices = dice.Percent(80) ? syncChoices[index] : 0,
                Optional = dice.Percent(12),
                UsesEnvironment = isTemplate && environmentStates > 0 && dice.Percent(35),
            };
            if (dice.Percent(isTemplate ? 85 : 50))
                routines.Add(WithMoves(action, states, enabled: dice.OneOf(45, 70, 100)));
        }

        var propositions = Propositions(states, milestone: dice.Between(1, states - 1));
        var component = new TableComponent(name, states, propositions, [.. routines]) { Radix = dice.Percent(40) ? 2 : 0 };
        return family.HasFlag(Family.Secrets) ? WithSecrets(component) : component;
    }

    TableComponent WithSecrets(TableComponent component) => component with
    {
        Starts = dice.Percent(60) ? [dice.Below(component.States), dice.Below(component.States)] : null,
        MarkedField = dice.Percent(component.Radix > 0 ? 80 : 35) ? dice.OneOf(component.Fields()).Name : null,
    };

    // The last state is a goal that only sync actions lead to. Each role refuses at most one of them.
    TableComponent Refuser(string name, int states)
    {
        int goal = states - 1;
        Move[] roles = [.. Enumerable.Range(1, goal - 1).Select(role => new Move(0, role, Choice: role - 1))];
        var ticks = Enumerable.Range(0, dice.Between(1, goal - 1)).Select(tick => new TableRoutine($"Tick{tick}", Role.Sync,
        [
            .. from state in Enumerable.Range(1, goal)
               where state != tick + 2 || state == goal
               select new Move(state, dice.Percent(75) ? goal : dice.Between(1, goal)),
        ]));
        var settle = new TableRoutine("Settle", Role.Async, roles) { Choices = roles.Length };
        return new TableComponent(name, states, Propositions(states, milestone: goal), [settle, .. ticks]);
    }

    TableProposition[] Propositions(int states, int milestone) =>
    [
        new("P", [.. Enumerable.Range(0, states).Select(state => state == milestone ? 1 : 0)]),
        new("Q", [.. Enumerable.Range(0, states).Select(_ => dice.Below(2))]),
        new("N", [.. Enumerable.Range(0, states).Select(_ => dice.Percent(12) ? (int?)null : dice.Between(-1, 2))], IsNumber: true),
    ];

    TableComponent WithHandlers(TableComponent template, TableModel model)
    {
        var handlers =
            from owner in model.Components()
            from action in owner.Routines
            where action.Role == Role.Async
            from role in new[] { Role.OnOthers, Role.OnPartner }
            where dice.Percent((role == Role.OnOthers ? 40 : 25) / model.Templates.Length)
            let handler = new TableRoutine($"{role}{owner.Name}{action.Name}", role, [])
            {
                Answers = $"{owner.Name}.{action.Name}",
                Choices = dice.Percent(60) ? action.Choices : 0,
            }
            select WithMoves(handler, template.States, enabled: role == Role.OnOthers ? dice.OneOf(70, 100) : 55);
        return template with { Routines = [.. template.Routines, .. handlers] };
    }

    TableRoutine WithMoves(TableRoutine routine, int states, int enabled)
    {
        int drift = dice.Between(-1, 1);
        var moves =
            from choice in Enumerable.Range(0, Math.Max(routine.Choices, 1))
            from state in Enumerable.Range(0, states)
            where dice.Percent(state == 0 && routine.Role == Role.Async ? 70 : enabled)
            let usualTarget = Target(routine.Role, state, states)
            from shared in Enumerable.Range(0, routine.UsesEnvironment ? environmentStates : 1)
            let sharedTarget = EnvironmentTarget(routine, shared, drift)
            where !routine.UsesEnvironment || (sharedTarget >= 0 && sharedTarget < environmentStates && dice.Percent(80))
            let target = dice.Percent(80) ? usualTarget : Target(routine.Role, state, states)
            select new Move(state, (state > 0 || shared > 0) && IsFault() ? Move.Fault : target, shared, sharedTarget, choice);
        return routine with { Moves = [.. moves] };
    }

    int Target(Role role, int state, int states)
    {
        if (role == Role.OnOthers && dice.Percent(55))
            return state;
        return isProtocol && dice.Percent(70) ? (state + 1) % states : dice.Below(states);
    }

    // In a protocol the environment counts up and down, as a semaphore does.
    int EnvironmentTarget(TableRoutine routine, int shared, int drift)
    {
        if (!routine.UsesEnvironment || (routine.Role == Role.Sync && !IsFault()))
            return shared;
        return isProtocol ? shared + drift : dice.Below(environmentStates);
    }

    bool IsFault() => family.HasFlag(Family.Faults) && dice.Percent(10);
}
