// Package gormowntest helps to test a service's policy, and that the service keeps to it.
//
// [User] and [Anonymous] make callers, which serve as contexts:
//
//	alice := gormowntest.User(1, "member").InTeam(10, "lead")
//	db.WithContext(alice).Find(&tasks)
//
// [Allowed] and [Denied] assert one answer of the policy, and [Matrix] all of them.
// [Diff] says who gains and who loses by a change of policy. These four judge the
// policy, whether or not it is enforced. [Isolated] judges what your code really returns.
package gormowntest
