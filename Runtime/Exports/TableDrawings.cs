using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Exports;

/// <summary>Draws a model that does not refer to agents from its whole tables.</summary>
internal sealed class TableDrawings(ModelShape model, IReadOnlyList<ComponentTable> tables)
{
    public Drawing Of(int component)
    {
        var shape = model.Component(component);
        var layout = new StateLayout(shape.Fields);
        var states = Array.ConvertAll(tables[component].States, state => shape.Describe(layout.Unpack(state), Domain.Format));
        return new Drawing(shape, Remark: null, states, tables[component].Initial, Arrows(component));
    }

    IEnumerable<Arrow> Arrows(int component)
    {
        var own =
            from routine in model.Component(component).Routines.Index()
            from row in tables[component].Rows[routine.Index]
            group row by (routine, row.From, To: Math.Max(row.To, Row.Faults)) into rows
            select new Arrow(rows.Key.From, rows.Key.To, rows.Key.routine.Item.Kind, () => Label(rows.Key.routine.Item, rows));
        var byAgents =
            from template in model.Templates.Index()
            where component == model.EnvironmentIndex
            from routine in template.Item.Routines.Index()
            from move in tables[template.Index].Rows[routine.Index].Select(row => (row.EnvironmentFrom, row.EnvironmentTo)).Distinct()
            where move.EnvironmentFrom != move.EnvironmentTo
            select new Arrow(move.EnvironmentFrom, move.EnvironmentTo, null, () => $"{template.Item.Name}.{routine.Item.Name}");
        return own.Concat(byAgents);
    }

    string Label(Routine routine, IEnumerable<Row> rows)
    {
        var calls = rows.GroupBy(row => row.Choice).Select(call => Choices.FormatCall(routine.Name, routine.Choices, call.Key)
            + (routine.UsesEnvironment ? EnvironmentGuard(call.Select(row => row.EnvironmentFrom)) : ""));
        return Drawing.Label(routine, calls);
    }

    string EnvironmentGuard(IEnumerable<int> states)
    {
        var fields = model.Environment!.Fields;
        var alternatives = new StateClassifier(new StateLayout(fields), tables[model.EnvironmentIndex].States).Describe(states);
        string guard = Drawing.Abridge(alternatives.Select(tests => string.Join(" and ", tests.Select(Format))), " or ");
        return guard.Length == 0 ? "" : $" [{guard}]";

        string Format(FieldTest test)
        {
            var (name, domain) = fields[test.Field];
            return $"{name} = {Drawing.Abridge(test.Codes.Select(code => domain.Format(domain.Decode(code))), "/")}";
        }
    }
}
