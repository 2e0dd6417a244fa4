using Externals.Model;
using Externals.Sync;

namespace Externals.Tests.Planning;

public class PlannerTests
{
    private static readonly Wanted Git = new("/p/lib", Scm.Git, "https://example.test/lib.git") { Branch = "edge" };
    private static readonly Checkout Clone = new(Presence.Checkout, Scm.Git)
    {
        Url = "https://ann@EXAMPLE.test:443/lib/",
        Branch = "edge",
    };
    private static readonly Wanted Svn = new("/p/lib", Scm.Svn, "svn://example.test/repo/trunk");
    private static readonly Checkout Copy = new(Presence.Checkout, Scm.Svn)
    {
        Url = Svn.Url,
        RepositoryRoot = "svn://example.test/repo",
    };
    private static readonly Policy Forced = new() { Move = new MoveOptions(Force: true) };

    [Fact]
    public void Another_spelling_of_the_address_is_no_mismatch() => Assert.Null(Mismatch.Between(Git, Clone));

    [Fact]
    public void A_frozen_checkout_at_its_revision_is_kept_unless_it_is_incomplete()
    {
        Assert.Equal(StepKind.Keep, Plan(Svn with { Revision = "3" }, Copy with { IsAtRevision = true }));
        Assert.Equal(StepKind.Move, Plan(Svn with { Revision = "3" }, Copy with { IsAtRevision = true, IsWhole = false }));
        Assert.Equal(StepKind.Move, Plan(Svn with { Revision = "{2020-01-01}" }, Copy));
    }

    [Fact]
    public void A_url_in_the_same_repository_is_a_switch_and_one_with_a_longer_name_is_not()
    {
        Assert.Equal(StepKind.Move, Plan(Svn with { Url = "svn://example.test/repo/branches/x" }, Copy));
        Assert.Equal(StepKind.Relocate, Plan(Svn with { Url = "svn://example.test/repo2/trunk" }, Copy));
    }

    [Theory]
    [InlineData(Presence.Files)]
    [InlineData(Presence.Unreadable)]
    public void What_is_no_checkout_is_replaced_only_by_force(Presence presence)
    {
        Assert.Equal(StepKind.Refuse, Plan(Git, new Checkout(presence)));
        Assert.Equal(StepKind.Replace, Plan(Git, new Checkout(presence), Forced));
    }

    [Fact]
    public void The_main_project_is_never_replaced() =>
        Assert.All(
            from checkout in new[]
            {
                new Checkout(Presence.Files),
                new Checkout(Presence.Unreadable),
                Copy,
                Clone with
                {
                    Url = "other",
                },
            }
            from policy in new[] { Forced, Forced with { IsExport = true }, Forced with { NeedsVacancy = true } }
            select Plan(Git with { IsMain = true }, checkout, policy),
            kind => Assert.NotEqual(StepKind.Replace, kind)
        );

    private static StepKind Plan(Wanted wanted, Checkout checkout, Policy policy = null) =>
        Planner.Plan(wanted, checkout, policy ?? new Policy()).Kind;
}
