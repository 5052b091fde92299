using PiisDsl.CompilerServices;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Systems;

/// <summary>A model with its tables. It is shared by all verifications of that model, on any thread.</summary>
internal sealed class TabulatedModel
{
    const int BytesPerState = 64;
    const int BytesPerRow = 48;

    TabulatedModel(LinkedModel linked, TabulatedComponent[] components)
    {
        (Linked, Components) = (linked, components);
        foreach (var component in components)
        {
            Bytes += (long)component.Table.States.Length * BytesPerState;
            foreach (var rows in component.Table.Rows)
                Bytes += (long)rows.Length * BytesPerRow;
        }
    }

    public LinkedModel Linked { get; }

    public ModelShape Shape => Linked.Shape;

    /// <summary>The templates, then the environment.</summary>
    public TabulatedComponent[] Components { get; }

    /// <summary>An estimate of what the tables take, with the working copies made of them.</summary>
    public long Bytes { get; }

    public static TabulatedModel Create(LinkedModel linked, ModelDefinition definition, Job job)
    {
        var definitions = definition.Components;
        var generated = definition.CreateTables?.Invoke();
        var tables = generated is null ? Tabulate(linked, definitions, job) : Array.ConvertAll(generated, table => table.ToTable());
        var components = new TabulatedComponent[tables.Length];
        for (int index = 0; index < components.Length; index++)
        {
            var shape = linked.Shape.Component(index);
            components[index] = new TabulatedComponent(shape, tables[index], definitions[index].CreateMachine, generated?[index].Labels);
        }

        return new TabulatedModel(linked, components);
    }

    /// <summary>The action changes its initiator alone, and depends on nothing else.</summary>
    public bool IsLocal(JointAction action) => !action.IsSync && !action.HasOthers && !action.NeedsPartner && !ChangesEnvironment(action);

    public bool ChangesEnvironment(JointAction action) =>
        !action.IsSync && Shape.Component(action.Owner).Routines[action.Routine].UsesEnvironment;

    public bool CanFault(JointAction action)
    {
        bool canFault = !action.IsSync && Components[action.Owner].CanFault(action.Routine);
        for (int index = 0; index < Components.Length; index++)
            canFault |= Components[index].CanFault(action.Others[index]) || Components[index].CanFault(action.Partners[index]);
        return canFault;
    }

    /// <summary>The action's name, with its owner's where the model has several types.</summary>
    public string NameOf(JointAction action) =>
        action.IsSync || Components.Length == 1 ? action.Name : $"{Shape.Component(action.Owner).Name}.{action.Name}";

    static ComponentTable[] Tabulate(LinkedModel linked, ComponentDefinition[] definitions, Job job)
    {
        job.Enter("building tables", 0);
        try
        {
            var machines = Array.ConvertAll(definitions, component => component.CreateMachine());
            var tabulator = new Tabulator(linked, machines, job.Limits.LocalStates, Checkpoint);
            job.UserCode = () => tabulator.LatestCall;
            var tables = tabulator.Build();
            Repeatability.Check(tabulator.CallCount, tabulator.CheckRepeatable);
            return tables;
        }
        catch (StateBudgetException exception)
        {
            throw new LimitException($"{exception.Message}. Narrow the ranges of its fields, or raise MaxLocalStates.");
        }
        catch (InvalidModelException exception)
        {
            throw new ModelException(exception);
        }
        finally
        {
            job.UserCode = null;
        }

        void Checkpoint(Tabulator tabulator)
        {
            job.Checkpoint();
            if ((tabulator.StateCount * BytesPerState) + (tabulator.RowCount * BytesPerRow) > job.Limits.Bytes)
                throw job.OutOfMemory();
        }
    }
}
