using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Exports.Ispl;

/// <summary>Cuts the actions of a model into <see cref="IsplStep"/>s. Calls that fault are left out.</summary>
internal sealed class StepBuilder(TransitionSystem model, IReadOnlyList<ComponentTable> tables)
{
    public const string Silent = "silent";

    readonly ModelShape shape = model.Shape;
    readonly IsplNames stepNames = new(Silent);
    readonly IsplNames[] partNames = [.. model.Shape.Templates.Select(_ => new IsplNames(LocalAction.Stay.Name))];
    readonly Dictionary<(int Component, int Routine), ILookup<int, Row>> rowsByChoice = [];
    readonly Dictionary<(int Template, int Routine, string Moves), LocalAction> parts = [];

    public List<IsplStep> Build()
    {
        IsplLimits.CheckRows(tables.Sum(table => table.Rows.Sum(rows => (long)rows.Length)));
        var steps = new List<IsplStep>();
        foreach (var action in model.Actions)
        {
            for (int choice = 0; choice < action.ChoiceCount; choice++)
            {
                foreach (var step in action.IsSync ? SyncSteps(action, choice) : AsyncSteps(action, choice))
                {
                    steps.Add(step);
                    IsplLimits.CheckSteps(steps.Count);
                }
            }
        }

        return steps;
    }

    static (int, int)[] Moves(IEnumerable<Row> rows) => [.. rows.Select(row => (row.From, row.To)).Order()];

    static string Key(IEnumerable<(int, int)> moves) => string.Concat(moves);

    IEnumerable<IsplStep> AsyncSteps(JointAction action, int choice)
    {
        var rows = Rows(action.Owner, action.Routine, choice);
        if (!rows.Any())
            return [];
        if (action.Owner == shape.EnvironmentIndex)
            return [Step(action, choice, Moves(rows), lead: null)];
        if (!shape.Templates[action.Owner].Routines[action.Routine].UsesEnvironment)
            return [Step(action, choice, shared: null, Moves(rows))];

        // Moves of the agent that go with the same moves of the environment make one step.
        return
            from move in rows.GroupBy(row => (row.From, row.To))
            let shared = move.Select(row => (row.EnvironmentFrom, row.EnvironmentTo)).Order().ToArray()
            group (move.Key, shared) by Key(shared) into alike
            select Step(action, choice, alike.First().shared, [.. alike.Select(item => item.Key).Order()]);
    }

    IEnumerable<IsplStep> SyncSteps(JointAction action, int choice)
    {
        if (shape.Environment is null)
            return [Step(action, choice, shared: null, lead: null)];

        // States of the environment in which every template moves alike make one step.
        int routine = action.Others[shape.EnvironmentIndex];
        var shared = routine == JointAction.None
            ? tables[shape.EnvironmentIndex].States.Select((_, state) => (state, state))
            : Moves(Rows(shape.EnvironmentIndex, routine, choice));
        var readers = shape.Templates.Index()
            .Where(template => action.Others[template.Index] is >= 0 and var own && template.Item.Routines[own].UsesEnvironment)
            .Select(template => Rows(template.Index, action.Others[template.Index], choice).ToLookup(row => row.EnvironmentFrom))
            .ToArray();
        return shared
            .GroupBy(move => string.Join('|', readers.Select(rows => Key(Moves(rows[move.Item1])))))
            .Select(alike => Step(action, choice, [.. alike], lead: null));
    }

    IsplStep Step(JointAction action, int choice, (int From, int To)[]? shared, (int, int)[]? lead)
    {
        var templates = Enumerable.Range(0, shape.Templates.Count);
        var roles = action.Roles.Where(role => role.Kind != RoleKind.Initiator || lead is not null);
        return new IsplStep(
            action,
            choice,
            new LocalAction(stepNames.Take(Choices.FormatCall(action.Name, action.Parameters, choice)), shared),
            [.. roles.Select(role => templates.Select(template => Play(role, template)).ToArray())],
            [.. templates.Select(template => Follow(template, action.Others[template]) ?? LocalAction.Stay)]);

        LocalAction? Play(Role role, int template) => role.Kind == RoleKind.Initiator && template == action.Owner
            ? Part(template, action.Routine, choice, lead!)
            : Follow(template, role.Routines[template]);

        LocalAction? Follow(int template, int routine)
        {
            if (routine == JointAction.None)
                return null;
            bool reads = shape.Templates[template].Routines[routine].UsesEnvironment;
            var rows = Rows(template, routine, choice).Where(row => !reads || row.EnvironmentFrom == shared![0].From);
            return Part(template, routine, choice, Moves(rows));
        }
    }

    LocalAction Part(int template, int routine, int choice, (int, int)[] moves)
    {
        var key = (template, routine, Key(moves));
        if (parts.TryGetValue(key, out var part))
            return part;
        var declared = shape.Templates[template].Routines[routine];
        return parts[key] = new LocalAction(partNames[template].Take(Choices.FormatCall(declared.Name, declared.Choices, choice)), moves);
    }

    IEnumerable<Row> Rows(int component, int routine, int choice)
    {
        if (!rowsByChoice.TryGetValue((component, routine), out var rows))
        {
            rows = tables[component].Rows[routine].Where(row => !row.IsFault).ToLookup(row => row.Choice);
            rowsByChoice.Add((component, routine), rows);
        }

        return rows[shape.Component(component).Routines[routine].Choices.Count == 0 ? 0 : choice];
    }
}
