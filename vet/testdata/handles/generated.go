// want package:"summary"

// Code generated for this test. DO NOT EDIT.

package handles

func generated() { db.Find(&tasks) }
