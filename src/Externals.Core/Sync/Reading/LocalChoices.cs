using System.Text.Json.Serialization;
using Externals.Model;

namespace Externals.Sync;

/// <summary>An override of the external at a path.</summary>
/// <param name="Path">From the root.</param>
/// <param name="WhileOn">The branch of the main project on which alone it holds; null for any.</param>
/// <param name="Values">What it has in place of the definition's.</param>
public sealed record OverrideEntry(string Path, string? WhileOn, LocalOverride Values);

/// <summary>What only this workspace wants. <see cref="LocalFile"/> stores it, with these names.</summary>
public sealed class LocalChoices
{
    public const int CurrentVersion = 1;

    [JsonRequired]
    public int Version { get; set; } = CurrentVersion;

    /// <summary>The groups that the checkout was asked to add.</summary>
    public List<string> AddedGroups { get; set; } = [];

    public List<string> SkippedGroups { get; set; } = [];

    /// <summary>By path, the externals that were enabled or disabled one by one.</summary>
    public SortedDictionary<string, bool> Enabled { get; set; } = [];

    public List<OverrideEntry> Overrides { get; set; } = [];

    internal bool IsEmpty => AddedGroups.Count + SkippedGroups.Count + Enabled.Count + Overrides.Count == 0;

    /// <summary>The definition as this workspace has it, while the main project is on <paramref name="mainBranch"/>.</summary>
    public Definition ApplyTo(Definition definition, string? mainBranch)
    {
        if (definition.IsSubmodule)
        {
            return definition;
        }

        var always = OverrideAt(definition.Path, null);
        var onBranch = mainBranch is null ? null : OverrideAt(definition.Path, mainBranch);
        return definition with { Local = onBranch?.Over(always) ?? always, IsDisabled = IsDisabled(definition) };
    }

    /// <summary>Those for every branch of the main project.</summary>
    public IEnumerable<OverrideEntry> OverridesAt(string path) => Overrides.Where(entry => IsSame(entry.Path, path));

    public LocalOverride? OverrideAt(string path, string? whileOn) =>
        OverridesAt(path).FirstOrDefault(entry => entry.WhileOn == whileOn)?.Values;

    /// <summary>Null <paramref name="values"/> drop it.</summary>
    public void SetOverride(string path, string? whileOn, LocalOverride? values)
    {
        Overrides.RemoveAll(entry => IsSame(entry.Path, path) && entry.WhileOn == whileOn);
        if (values is not null)
        {
            Overrides.Add(new OverrideEntry(path, whileOn, values));
        }
    }

    public void Enable(Definition definition)
    {
        Enabled.Remove(KeyOf(definition.Path));
        if (IsDisabled(definition))
        {
            Enabled[definition.Path] = true;
        }
    }

    public void Disable(Definition definition) => Enabled[KeyOf(definition.Path)] = false;

    /// <summary>Takes the choices for an external, and for those in it, along to its new path.</summary>
    public void Move(string from, string to)
    {
        string Moved(string path) => IsAtOrIn(path, from) ? to + path[from.Length..] : path;
        bool IsReplaced(string path) => !IsSame(from, to) && IsAtOrIn(path, to);
        var enabled = Enabled.Where(pair => !IsReplaced(pair.Key));
        Enabled = new(enabled.ToDictionary(pair => Moved(pair.Key), pair => pair.Value));
        Overrides = [.. Overrides.Where(entry => !IsReplaced(entry.Path)).Select(entry => entry with { Path = Moved(entry.Path) })];
    }

    public void Forget(string path)
    {
        Enabled.Remove(KeyOf(path));
        Overrides.RemoveAll(entry => IsSame(entry.Path, path));
    }

    /// <summary>Gives one external the choices that it had in <paramref name="earlier"/>.</summary>
    public void Restore(string path, LocalChoices earlier)
    {
        Forget(path);
        Overrides.AddRange(earlier.OverridesAt(path));
        if (earlier.Enabled.TryGetValue(earlier.KeyOf(path), out var isEnabled))
        {
            Enabled[path] = isEnabled;
        }
    }

    public void Remember(GroupChoice groups)
    {
        var comparer = StringComparer.OrdinalIgnoreCase;
        AddedGroups = [.. AddedGroups.Union(groups.Added, comparer)];
        SkippedGroups = [.. SkippedGroups.Except(groups.Added, comparer).Union(groups.Skipped, comparer)];
    }

    public bool IsDisabled(Definition definition)
    {
        if (Enabled.TryGetValue(KeyOf(definition.Path), out var isEnabled))
        {
            return !isEnabled;
        }

        if (!SparseFolders.Hold(definition.Owner.Definition?.Folders ?? [], definition.OwnPath))
        {
            return true;
        }

        return new GroupChoice(AddedGroups, SkippedGroups).LeavesOut(definition) ?? definition.IsOptional;
    }

    private static bool IsSame(string one, string other) => RelativePath.Comparer.Equals(one, other);

    private static bool IsAtOrIn(string path, string folder) => IsSame(path, folder) || RelativePath.Below(folder, path) is not null;

    /// <summary>The path as <see cref="Enabled"/> spells it, which differs where the file system ignores letter case.</summary>
    private string KeyOf(string path) => Enabled.Keys.FirstOrDefault(key => IsSame(key, path), path);
}
