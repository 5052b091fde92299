using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Exports.Ispl;

/// <summary>The variables of a template or the environment, and conditions and assignments over them.</summary>
internal sealed class IsplComponent
{
    readonly StateClassifier classifier;
    readonly int[] initial;
    readonly Dictionary<LocalAction, FieldTest[][]> guards = [];

    // Reserved names are those that the export itself uses in this agent.
    public IsplComponent(ComponentShape shape, ComponentTable table, params string[] reserved)
    {
        classifier = new StateClassifier(new StateLayout(shape.Fields), table.States);
        initial = table.Initial;
        var scope = new IsplNames(reserved);
        string[] names = [.. shape.Fields.Select(field => scope.Take(field.Name))];
        Variables = [.. shape.Fields.Select((field, index) => new IsplVariable(
            names[index],
            field.Domain,
            [.. table.States.Select(state => classifier.Layout.Code(state, index)).Distinct().Order()],
            new IsplNames([.. reserved, .. names])))];
    }

    public IsplVariable[] Variables { get; }

    /// <summary>For each variable, its value in the first initial state.</summary>
    public IEnumerable<Condition> InitialValues(string owner) => ValuesIn(initial[0], owner);

    public Condition IsInitial(string owner) => Condition.Any(initial.Select(state => Condition.All(ValuesIn(state, owner))));

    public Condition IsIn(IEnumerable<int> states, string owner) => Spell(classifier.Describe(states), owner);

    public Condition Allows(LocalAction action, string owner)
    {
        if (action.Moves is null)
            return Condition.True;
        if (!guards.TryGetValue(action, out var guard))
            guards[action] = guard = classifier.Describe(action.Moves.Select(move => move.From));
        return Spell(guard, owner);
    }

    /// <summary>The lines of the Evolution section: one for each variable and each value that some action gives it.</summary>
    public IEnumerable<string> Evolution(IEnumerable<LocalAction> actions) =>
        from variable in Variables.Index()
        from action in actions
        from found in Assignments(action, variable.Index)
        where found.Outcome is not null
        let when = Condition.All(new Condition($"Action = {action.Name}"), Spell([found.Tests], ""))
        group when by (variable.Item, Code: found.Outcome!.Value) into cases
        select $"{cases.Key.Item.Name} = {cases.Key.Item.Value(cases.Key.Code)} if {Condition.Any(cases).Text};";

    IEnumerable<Condition> ValuesIn(int state, string owner) =>
        Variables.Select((variable, field) => variable.IsOneOf([classifier.Code(state, field)], owner));

    // The outcome is the field's new code, or null where it keeps its value.
    IEnumerable<StateClass<ulong?>> Assignments(LocalAction action, int field)
    {
        var results = (action.Moves ?? []).ToDictionary(move => move.From, move => classifier.Code(move.To, field));
        return classifier.Classify([.. results.Keys], (int[] group, out ulong? code) =>
        {
            bool keeps = group.All(state => results[state] == classifier.Code(state, field));
            code = keeps ? null : results[group[0]];
            return keeps || group.All(state => results[state] == results[group[0]]);
        });
    }

    Condition Spell(FieldTest[][] alternatives, string owner) =>
        Condition.Any(alternatives.Select(tests => Condition.All(tests.Select(test => Variables[test.Field].IsOneOf(test.Codes, owner)))));
}
