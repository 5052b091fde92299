using PiisDsl.CompilerServices;
using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Conformance;

/// <summary>Hands a table model to the product, through the same calls that generated code makes.</summary>
internal static class TableAdapter
{
    public static Model ToProduct(this TableModel model)
    {
        var definition = new ModelDefinition(model.Name);
        foreach (var template in model.Templates)
            definition.Template(Define(template));
        if (model.Environment is { } environment)
            definition.Environment(Define(environment));
        return definition.Build();
    }

    /// <summary>The fields that the product sees. The state is the sum of each field times its weight.</summary>
    public static (string Name, int Weight, int Values)[] Fields(this TableComponent component) => component.Radix > 0
        ? [("high", component.Radix, ((component.States - 1) / component.Radix) + 1), ("low", 1, component.Radix)]
        : [("state", 1, component.States)];

    static ComponentDefinition Define(TableComponent component)
    {
        var definition = new ComponentDefinition(component.Name, () => new TableMachine(component));
        foreach (var (name, _, values) in component.Fields())
            definition.Field(name, ValueSet.Range(0, values - 1));
        foreach (var proposition in component.Propositions)
            definition.Proposition(proposition.Name, proposition.IsNumber ? Numbers(proposition.Values) : ValueSet.Boolean());
        foreach (var routine in component.Routines)
        {
            _ = (routine.Role, routine.Answers?.Split('.')) switch
            {
                (Role.OnOthers, [var owner, var action]) => definition.OnOthers(routine.Name, action, owner),
                (Role.OnPartner, [var owner, var action]) => definition.OnPartner(routine.Name, action, owner),
                (Role.Sync, _) => definition.Sync(routine.Name, routine.Optional, routine.UsesEnvironment),
                _ => definition.Async(routine.Name, routine.Optional, routine.UsesEnvironment),
            };
            if (routine.Choices > 0)
                definition.Choice("choice", ValueSet.Range(0, routine.Choices - 1));
        }

        return definition;
    }

    static ValueSet Numbers(int?[] values)
    {
        var integers = ValueSet.Range(int.MinValue, int.MaxValue);
        return values.Contains(null) ? integers.OrNull() : integers;
    }

    sealed class TableMachine(TableComponent component) : Machine
    {
        readonly (string Name, int Weight, int Values)[] layout = component.Fields();
        int state;

        public override void Reset() => state = 0;

        public override void Load(long?[] fields) => state = layout.Select((field, index) => field.Weight * (int)fields[index]!).Sum();

        public override void Store(long?[] fields)
        {
            for (int index = 0; index < layout.Length; index++)
                fields[index] = state / layout[index].Weight % layout[index].Values;
        }

        public override bool Allows(int routine, Machine? environment, long?[] arguments) =>
            Find(routine, environment, arguments) is not null;

        public override bool Run(int routine, Machine? environment, long?[] arguments)
        {
            var move = Find(routine, environment, arguments)!;
            state = move.To == Move.Fault ? throw new InvalidOperationException("The table has a fault here.") : move.To;
            if (component.Routines[routine].UsesEnvironment)
                ((TableMachine)environment!).state = move.EnvironmentTo;
            return true;
        }

        public override long? Read(int proposition) => component.Propositions[proposition].Values[state];

        Move? Find(int routine, Machine? environment, long?[] arguments) =>
            component.Routines[routine].Find(state, (environment as TableMachine)?.state ?? 0, (int)(arguments.FirstOrDefault() ?? 0));
    }
}
