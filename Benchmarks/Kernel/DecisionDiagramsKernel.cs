using DecisionDiagrams;

namespace PiisDsl.Benchmarks.Kernel;

internal sealed class DecisionDiagramsKernel : IKernel<DD>
{
    readonly DDManager<BDDNode> manager = new(numNodes: 1 << 20);
    readonly VarBool<BDDNode>[] variables;

    public DecisionDiagramsKernel(int count) => variables = [.. Enumerable.Range(0, count).Select(_ => manager.CreateBool())];

    public DD True => manager.True();

    IEnumerable<int> EvenIndexes => Enumerable.Range(0, variables.Length / 2).Select(pair => 2 * pair);

    VariableSet<BDDNode> Current => field ??= manager.CreateVariableSet([.. EvenIndexes.Select(index => variables[index])]);

    VariableMap<BDDNode> NextToCurrent => field ??= manager.CreateVariableMap(
        EvenIndexes.ToDictionary(Variable<BDDNode> (index) => variables[index + 1], Variable<BDDNode> (index) => variables[index]));

    public DD Variable(int index) => variables[index].Id();

    public DD Not(DD function) => manager.Not(function);

    public DD And(DD left, DD right) => manager.And(left, right);

    public DD Or(DD left, DD right) => manager.Or(left, right);

    public DD Image(DD set, DD relation) => manager.Replace(manager.Exists(manager.And(set, relation), Current), NextToCurrent);

    public double Count(DD function) => manager.SatCount(function);

    public void KeepOnly(params ReadOnlySpan<DD> functions)
    {
        // This library learns what is alive from .NET's garbage collector.
    }
}
