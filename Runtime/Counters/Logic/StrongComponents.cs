namespace PiisDsl.Counters;

/// <summary>Tarjan's algorithm, without recursion.</summary>
internal static class StrongComponents
{
    const int None = -1;

    /// <returns>By vertex, one vertex that stands for its component.</returns>
    public static int[] Of(int vertices, List<Flow> links)
    {
        int[] firstLink = new int[vertices], nextLink = new int[links.Count];
        Array.Fill(firstLink, None);
        for (int link = 0; link < links.Count; link++)
            (nextLink[link], firstLink[links[link].From]) = (firstLink[links[link].From], link);

        int[] components = new int[vertices], order = new int[vertices], low = new int[vertices];
        Array.Fill(components, None);
        Stack<int> path = [], open = [];
        int visited = 0;
        for (int root = 0; root < vertices; root++)
        {
            if (order[root] == 0)
                Enter(root);
            while (path.TryPeek(out int vertex))
            {
                if (firstLink[vertex] == None)
                {
                    Leave(vertex);
                    continue;
                }

                int target = links[firstLink[vertex]].To;
                firstLink[vertex] = nextLink[firstLink[vertex]];
                if (order[target] == 0)
                    Enter(target);
                else if (components[target] == None)
                    low[vertex] = Math.Min(low[vertex], order[target]);
            }
        }

        return components;

        void Enter(int vertex)
        {
            order[vertex] = low[vertex] = ++visited;
            path.Push(vertex);
            open.Push(vertex);
        }

        void Leave(int vertex)
        {
            path.Pop();
            if (path.TryPeek(out int parent))
                low[parent] = Math.Min(low[parent], low[vertex]);
            while (low[vertex] == order[vertex] && components[vertex] == None)
                components[open.Pop()] = vertex;
        }
    }
}
