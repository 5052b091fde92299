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
            definition.Template(Define(template, isEnvironment: false));
        if (model.Environment is { } environment)
            definition.Environment(Define(environment, isEnvironment: true));
        return definition.Build();
    }

    static ComponentDefinition Define(TableComponent component, bool isEnvironment)
    {
        var definition = new ComponentDefinition(component.Name, () => new TableMachine(component));
        foreach (var (name, _, values) in component.Fields())
        {
            definition.Field(name, ValueSet.Range(0, values - 1));
            if (name == component.MarkedField)
                _ = isEnvironment ? definition.Visible() : definition.Hidden();
        }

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
            if (routine.Strong)
                definition.Strong();
        }

        if (component.Starts is { } starts)
            definition.Initial("Start").Choice("choice", ValueSet.Range(0, starts.Length - 1));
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
            IsInitial(routine) || Find(routine, environment, arguments) is not null;

        public override bool Run(int routine, Machine? environment, long?[] arguments)
        {
            if (IsInitial(routine))
            {
                state = component.Starts![(int)arguments[0]!];
                return true;
            }

            var move = Find(routine, environment, arguments)!;
            state = move.To == Move.Fault ? throw new InvalidOperationException("The table has a fault here.") : move.To;
            if (component.Routines[routine].UsesEnvironment)
                ((TableMachine)environment!).state = move.EnvironmentTo;
            return true;
        }

        public override long? Read(int proposition) => component.Propositions[proposition].Values[state];

        bool IsInitial(int routine) => routine == component.Routines.Length;

        Move? Find(int routine, Machine? environment, long?[] arguments) =>
            component.Routines[routine].Find(state, (environment as TableMachine)?.state ?? 0, (int)(arguments.FirstOrDefault() ?? 0));
    }
}
